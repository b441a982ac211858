import { structuredPatch } from "../../vendor/diff.mjs";

// src/text/line-diff.ts
/** Past this many changed lines the search for the shortest diff is given up, since it takes quadratic time. */
const MAX_EDITS = 4e3;
const whole = (text) => text.replaceAll("\r\n", "\n").replace(/(?<=[^\n])$/, "\n");
function lineDiff(before, after, { most = 400, headers = true } = {}) {
	const patch = structuredPatch("", "", whole(before), whole(after), "", "", {
		context: 2,
		maxEditLength: MAX_EDITS
	});
	if (!patch) {
		const [removed, added] = [before.split("\n").length, after.split("\n").length];
		return {
			added,
			removed,
			text: `\u2026 over ${MAX_EDITS} lines differ`
		};
	}
	const lines = patch.hunks.flatMap((hunk, index) => {
		const header = `@@ -${hunk.oldStart},${hunk.oldLines} +${hunk.newStart},${hunk.newLines} @@`;
		return [...headers ? [header] : index > 0 ? ["\u2026"] : [], ...hunk.lines];
	});
	const count = (sign) => lines.filter((line) => line.startsWith(sign)).length;
	const shown = lines.slice(0, most).map((line) => line.length > 300 ? `${line.slice(0, 300)}\u2026` : line);
	if (lines.length > most) shown.push(`\u2026 ${lines.length - most} more lines`);
	return {
		added: count("+"),
		removed: count("-"),
		text: shown.join("\n")
	};
}

export { lineDiff };
