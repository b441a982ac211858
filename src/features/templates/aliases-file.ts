export const ALIASES = '.steno/aliases.json';
