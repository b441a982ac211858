import { some } from "../../../start.mjs";
import { findColumn } from "./columns.mjs";
import { findId } from "./ids.mjs";

// src/features/tables/model/sheet.ts
/** Adds `_2` to a name that came before, or that steno made up and the file also has. Empty names stay empty. */
function distinctNames(wanted, own, notes, what = "column") {
	const tidy = (name) => /^[!-~]*$/.test(name) ? name : name.replace(/\s+/g, " ").normalize("NFC");
	const [written, taken] = [new Set(own.map(tidy)), /* @__PURE__ */ new Set()];
	const copies = /* @__PURE__ */ new Map();
	const renamed = [];
	const names = wanted.map(tidy).map((base, index) => {
		let name = base;
		while (name !== "" && (taken.has(name) || (name !== base || !own[index]) && written.has(name))) {
			copies.set(base, (copies.get(base) ?? 1) + 1);
			name = `${base}_${copies.get(base)}`;
		}
		if (own[index] && name !== base) renamed.push(name);
		taken.add(name);
		return name;
	});
	if (renamed.length > 0) notes.push(`${what} names repeat, so the later ones are called ${some(renamed)}.`);
	return names;
}
/** A sheet of columns that are typed already. */
function sheetOf({ name, rows, columns, place }, reading) {
	const column = (index) => columns[index];
	return {
		name,
		names: columns.map((each) => each.name),
		rows,
		reading,
		column,
		cells: column,
		place
	};
}
/** The sheet as it stands. */
function tableFrom({ name, names, rows, reading, column, place }, id) {
	const columns = names.map((_, index) => column(index));
	const chosen = id === void 0 ? void 0 : findColumn(columns, id);
	const idGiven = chosen !== void 0 || id === "none";
	return {
		name,
		rows,
		columns,
		id: (idGiven ? chosen : findId(columns, rows))?.name,
		idGiven,
		reading,
		place
	};
}

export { distinctNames, sheetOf, tableFrom };
