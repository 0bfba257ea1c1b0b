import { useState } from "react";

/** Which of several dialogs is open, how to open one, and how to close it. */
export function useTask<Task extends object>() {
  const [task, setTask] = useState<Task>();
  // A dialog closes after its work, which may have opened the next one.
  const endTask = () => setTask((current) => (current === task ? undefined : current));
  return { task, setTask, endTask };
}
