import { fileHistory } from "../../../git/file-history.ts";
import type { Project } from "../../../project/project.ts";
import type { ListedCommit, VersionList } from "../version-protocol.ts";
import { findHistory } from "./flow-history.ts";
import { maskingFor } from "./masking.ts";

const PAGE = 20;

export async function listVersions(
  project: Project,
  id: string,
  skip: number,
): Promise<VersionList> {
  const { repository, current, start, isUncommitted } = await findHistory(project, id);
  const commits: ListedCommit[] = [];
  for await (const { commit, file } of fileHistory(repository, start)) {
    commits.push(
      file === repository.prefix + current.file ? commit : { ...commit, formerFile: file },
    );
    if (commits.length > skip + PAGE) break;
  }
  const mask = await maskingFor(project);
  return {
    commits: mask(commits.slice(skip, skip + PAGE)),
    hasMore: commits.length > skip + PAGE,
    isUncommitted,
    isShallow: repository.isShallow,
  };
}
