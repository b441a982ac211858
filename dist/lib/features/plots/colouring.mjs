import { checkLimit } from "../tables/model/limits.mjs";
import { columnOf } from "../tables/study/study.mjs";
import { groupsOf } from "../tables/study/groups.mjs";
import { isWhole, needColumn, needNumbers, rowsByLabel } from "../tables/model/columns.mjs";
import { GREY, PALETTE, caption, captions } from "./theme.mjs";

// src/features/plots/colouring.ts
const MAX_COLOURS = 60;
/** The column of `.color:`, or the file that a row is from when there are several. */
function colourColumn(study) {
	return columnOf(study, "color") ?? (study.files === void 0 ? void 0 : needColumn(study.table, study.files));
}
/** Rows with no value are grey. `most` is how many groups the figure can tell apart. */
function categoriesOf(study, column, most = PALETTE.length) {
	const { groups, unlabelled } = groupsOf(study, column);
	checkLimit(column.name, groups.length, most, "groups to colour", "Choose a column with fewer values, or fewer rows with .subset:");
	const labels = captions(groups.map(({ label }) => label));
	const of = new Array(study.table.rows).fill("NA");
	for (const [at, { rows }] of groups.entries()) for (const row of rows) of[row] = labels[at] ?? "";
	const colours = labels.map((_, at) => PALETTE[at % PALETTE.length] ?? GREY);
	return {
		title: caption(column.name),
		of,
		...unlabelled > 0 ? {
			labels: [...labels, "NA"],
			colours: [...colours, GREY]
		} : {
			labels,
			colours
		}
	};
}
/** A measurement gets a gradient. A few whole numbers are codes for groups. */
function colouringOf(study, column, most = MAX_COLOURS) {
	const { table } = study;
	if (!column.values || isWhole(column) && rowsByLabel(column, table.rows, 6).size <= 6) return categoriesOf(study, column, most);
	return {
		title: caption(column.name),
		values: needNumbers(table, column).values
	};
}

export { categoriesOf, colourColumn, colouringOf };
