import { newFile, targetOf } from "./new-file.mjs";

// src/features/scaffolds/empty-file.ts
const plan = (request) => newFile(targetOf(request).path, "");

export { plan };
