export { callText, WRITING_TOOLS } from './tools.ts';
