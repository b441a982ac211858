import { StenoError } from "../../start.mjs";
import { brief, rounded } from "../tables/model/number.mjs";
import { comparedBy, metricOf, sampleDistances } from "../tables/study/distances.mjs";
import { newTable, numberColumn, rowNames, textColumn } from "../tables/model/columns.mjs";
import { sum } from "../tables/math/moments.mjs";
import { tableBytes } from "../tables/files/write.mjs";
import { tablePlan } from "./results.mjs";

// src/features/statistics/beta.ts
function plan(request) {
	return tablePlan(request, "beta", (study, work, output) => {
		const { table, options } = study;
		if (table.rows < 2) throw new StenoError("Too few rows", "a distance needs two samples.", "Check .subset:");
		const names = rowNames(table);
		const seen = /* @__PURE__ */ new Set();
		const twice = names.find((name) => seen.size === seen.add(name).size);
		if (twice !== void 0) throw new StenoError("Duplicate id", `${twice} names two samples of ${table.name}.`, "Name the id column with .id:COLUMN, or number the rows with .id:none, which makes numeric ids count as data.");
		const distance = metricOf(options, "bray-curtis");
		const matrix = sampleDistances(table, comparedBy(distance, study), distance);
		const id = textColumn(table.id ?? "id", names);
		const columns = matrix.map((values, at) => numberColumn(names[at] ?? "", values));
		work.write(output, tableBytes(newTable(output, table.rows, [id, ...columns], id.name), output));
		const mean = sum(Float64Array.from(matrix, sum)) / (table.rows * (table.rows - 1));
		return {
			summary: `${distance} distances between ${table.rows} samples, mean ${brief(mean)}`,
			result: {
				distance,
				samples: table.rows,
				mean: rounded(mean)
			}
		};
	});
}

export { plan };
