// src/features/reading/docs/entry.ts
const MAX_KEY_DEPTH = 200;

export { MAX_KEY_DEPTH };
