import { some } from "../../../start.mjs";
import { newTable, numberColumn, pickRows, rowsByLabel, textColumn } from "../model/table.mjs";
import { MOTHUR, placeOf } from "./marks.mjs";

// src/features/tables/samples/mothur.ts
function readShared(sheet, level) {
	const { name, names, rows, reading, place } = sheet;
	const own = MOTHUR.map((each) => placeOf(names, new RegExp(`^${each}$`)));
	const [labelAt = 0, groupAt = 1, countAt = 2] = own;
	const id = sheet.cells(groupAt);
	const columns = [id, ...names.flatMap((_, at) => own.includes(at) ? [] : sheet.column(at))];
	const labels = rowsByLabel(sheet.cells(labelAt), rows);
	const isSeveral = labels.size > 1 && rowsByLabel(id, rows).size < rows;
	const [first = ""] = labels.keys();
	const label = level !== void 0 && labels.has(level) ? level : first;
	if (isSeveral && label !== level) reading.notes.push(`read the label ${label}, of ${some([...labels.keys()])}. +level:LABEL chooses another.`);
	let table = {
		...newTable(name, rows, columns, id.name),
		place
	};
	if (isSeveral) {
		table = pickRows(table, labels.get(label) ?? []);
		table.columns = table.columns.filter(({ values }) => !values?.every(Number.isNaN));
	}
	return {
		...table,
		shared: {
			label,
			names: [names[labelAt] ?? "", names[countAt] ?? ""]
		},
		level: label === level ? level : void 0,
		reading: {
			...reading,
			tool: "mothur",
			samples: "rows"
		}
	};
}
/** Puts mothur's own columns back. */
function asShared(table) {
	const { shared, rows, columns: [id, ...rest] } = table;
	if (!shared || !id || id.name !== table.id) return table;
	const label = textColumn(shared.names[0], Array(rows).fill(shared.label));
	const count = numberColumn(shared.names[1], new Float64Array(rows).fill(rest.filter(({ values }) => values).length));
	return {
		...table,
		columns: [
			label,
			id,
			count,
			...rest
		]
	};
}

export { asShared, readShared };
