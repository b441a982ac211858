import { PYTHON } from "./python.mjs";
import { R } from "./r.mjs";
import { SHELL } from "./shell.mjs";

// src/features/reading/languages/notebook.ts
const KERNELS = [
	[/^(?:r|ir)$/i, R],
	[/^i?python\d?$/i, PYTHON],
	[/^(?:ba)?sh$/i, SHELL]
];
/** The language of a cell, by the name that its notebook gives it. */
const kernelOf = (name) => KERNELS.find(([pattern]) => pattern.test(name))?.[1];
const R_MARKDOWN = {
	...R,
	name: "R Markdown",
	extensions: ["rmd", "qmd"],
	mayDefine: /\u00A7/,
	cells: "fenced"
};
const JUPYTER = {
	...PYTHON,
	name: "Jupyter",
	extensions: ["ipynb"],
	mayDefine: /\u00A7/,
	cells: "json"
};

export { JUPYTER, R_MARKDOWN, kernelOf };
