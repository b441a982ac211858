// src/features/reading/read/options.ts
const LEVELS = [
	"L0",
	"L1",
	"L2",
	"L3",
	"L4",
	"L5"
];

export { LEVELS };
