/** Another tool's name for a credential, such as `my-key`, as a secret's: `MY_KEY`. */
export function secretNameFor(credential: string): string {
  return credential
    .replace(/\W/g, "_")
    .replace(/^(?=\d)/, "_")
    .toUpperCase();
}
