// src/features/statistics/math/outcome.ts
const { NaN: NONE } = Number;
const outcome = (known) => ({
	statistic: NONE,
	df: NONE,
	p: NONE,
	estimate: NONE,
	low: NONE,
	high: NONE,
	effect: NONE,
	note: "",
	...known
});
const TOO_FEW = outcome({ note: "too few values" });
const CONSTANT = outcome({ note: "the values are constant" });

export { CONSTANT, TOO_FEW, outcome };
