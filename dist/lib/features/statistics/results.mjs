import { StenoError, columns, file, indent, some } from "../../start.mjs";
import { adjust } from "../tables/math/moments.mjs";
import { brief } from "../tables/model/number.mjs";
import { cellInMessage } from "../tables/model/columns.mjs";
import { jsonRow, tableBytes, tableOf, tableOutput } from "../tables/files/write.mjs";
import { loadStudy, saying } from "../tables/study/study.mjs";
import { resolveInputs } from "../tables/study/behind.mjs";

// src/features/statistics/results.ts
const MOST_SHOWN = 20;
/** The most rows in a result that has one for each pair of something. */
const MAX_TESTS = 5e5;
function rowsText(rows, shown, output) {
	const many = rows.length > MOST_SHOWN;
	const byP = many && shown.includes("p");
	const pOf = ({ p }) => Number.isNaN(p) ? 2 : Number(p);
	const listed = (byP ? rows.toSorted((a, b) => pOf(a) - pOf(b)) : rows).slice(0, MOST_SHOWN);
	const used = shown.filter((name) => listed.some((row) => row[name] !== "" && row[name] !== void 0 && !Number.isNaN(row[name])));
	const cell = (value = "") => typeof value === "number" ? brief(value) : cellInMessage(value);
	const lines = indent(columns([used.map(cell), ...listed.map((row) => used.map((name) => cell(row[name])))]));
	return many ? `${lines}\n  ${byP ? "The smallest" : "The first"} ${MOST_SHOWN} of ${rows.length}. All are in ${output}.` : lines;
}
function deliver(work, output, { rows, summary, shown }) {
	work.write(output, tableBytes(tableOf(output, rows), output));
	return {
		summary,
		result: { rows: rows.map(jsonRow) },
		text: () => rowsText(rows, shown, output)
	};
}
/** The plan of an analysis that writes one table, named after its input and itself. */
function tablePlan(request, name, write, inputs = resolveInputs(request)) {
	const output = tableOutput(request, `${inputs.stem}_${name}`);
	const run = (work) => {
		const study = loadStudy(request, inputs);
		return saying(study.table, write(study, work, output));
	};
	return {
		effect: "derive",
		...inputs.plan,
		outputs: [file(output)],
		run
	};
}
function analysisPlan(request, name, analyse, inputs) {
	return tablePlan(request, name, (study, work, output) => deliver(work, output, analyse(study)), inputs);
}
const SHOWN = [
	"feature",
	"with",
	"term",
	"pair",
	"estimate",
	"ci_low",
	"ci_high",
	"effect",
	"statistic",
	"df",
	"p",
	"padj",
	"p_holm",
	"n"
];
/** Adjusts the p-values, says what could not be tested, and refuses when nothing could. */
function testReport({ options }, method, subject, tests) {
	const failed = tests.filter(({ outcome }) => Number.isNaN(outcome.p));
	const reasons = [...new Set(failed.map(({ outcome }) => outcome.note))].map((note) => {
		const names = failed.filter(({ outcome }) => outcome.note === note).map(({ feature, about }) => [feature, ...Object.values(about ?? {})].join(" ~ "));
		return `${some(names)}: ${note}.`;
	});
	if (failed.length === tests.length) throw new StenoError("Nothing to test", reasons.join(" "), "dx: shows the size of each group and the range of each column.");
	for (const reason of reasons) options.note(`No test for ${reason}`);
	const gappy = tests.filter(({ dropped }) => dropped > 0);
	if (gappy.length > 0) options.note(`Rows dropped for missing values: ${some([...new Set(gappy.map(({ feature, dropped }) => `${dropped} for ${feature}`))])}.`);
	const padj = /* @__PURE__ */ new Map();
	const families = /* @__PURE__ */ new Map();
	for (const test of tests) if (!families.get(test.family)?.push(test)) families.set(test.family, [test]);
	for (const members of families.values()) for (const [at, value] of adjust(members.map(({ outcome }) => outcome.p)).entries()) padj.set(members[at], value);
	const rows = tests.map((test) => {
		const { feature, about, outcome, n, dropped, more } = test;
		const { statistic, df, p, estimate, low, high, effect, note } = outcome;
		return {
			feature,
			...about,
			statistic,
			df,
			p,
			padj: padj.get(test) ?? p,
			estimate,
			ci_low: low,
			ci_high: high,
			effect,
			n,
			dropped,
			...more,
			method,
			note
		};
	});
	const counted = rows.filter(({ p, term }) => !Number.isNaN(p) && term !== "(Intercept)");
	const significant = counted.filter((row) => Number(row.padj) < .05).length;
	const verdict = counted.length === 1 ? `p=${brief(Number(counted[0]?.p), 3)}` : `${significant} of ${counted.length} with padj < 0.05`;
	const twice = tests.every(({ outcome }) => Object.is(outcome.effect, outcome.estimate));
	const shown = SHOWN.filter((name) => !twice || name !== "effect");
	return {
		rows,
		summary: `${method}, ${subject}: ${verdict}`,
		shown
	};
}

export { MAX_TESTS, analysisPlan, deliver, rowsText, tablePlan, testReport };
