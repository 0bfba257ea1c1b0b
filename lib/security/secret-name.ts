/** What can follow `secrets.` in a template, and be an environment variable. */
export const SECRET_NAME = /^[A-Za-z_]\w*$/;
