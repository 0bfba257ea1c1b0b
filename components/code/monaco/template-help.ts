import { languages } from "monaco-editor/editor/editor.api.js";
import { rangeOf, SURROUNDINGS } from "./surroundings.ts";

languages.registerCompletionItemProvider(["sql", "shell", "html", "markdown"], {
  triggerCharacters: ["{", ".", " ", "["],

  provideCompletionItems(model, position) {
    const [text, caret] = [model.getValue(), model.getOffsetAt(position)];
    const completions = SURROUNDINGS.get(model)?.complete(text, caret) ?? [];
    return {
      // They are already filtered and in order, so each keystroke asks anew.
      incomplete: completions.length > 0,
      suggestions: completions.map(({ label, detail, insert, from, to }, index) => ({
        label: { label, description: detail },
        kind: languages.CompletionItemKind.Field,
        insertText: insert,
        filterText: text.slice(from, caret) || label,
        sortText: String(index).padStart(4, "0"),
        range: rangeOf(model, { start: from, end: to }),
      })),
    };
  },
});
