export { isApiPart } from './api.ts';
export { tokensIn } from './read/page.ts';
export { read } from './read/read.ts';
