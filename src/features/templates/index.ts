export { parseAliases } from './alias.ts';
export { ALIASES } from './aliases-file.ts';
