import { redact } from "../../text/redact.mjs";
import { isText, redactCell, tableOf } from "../session/diff/files.mjs";

// src/features/export/contents.ts
const MAX_FILE_BYTES = 8388608;
const MAX_TOTAL_BYTES = 67108864;
const PREVIEW = {
	rows: 6,
	columns: 12,
	lines: 20,
	characters: 4e3
};
const IMAGES = {
	svg: "image/svg+xml",
	png: "image/png",
	jpg: "image/jpeg",
	jpeg: "image/jpeg",
	gif: "image/gif",
	webp: "image/webp"
};
function pageRatio(pdf) {
	const [left = 0, bottom = 0, right = 0, top = 0] = (/\/MediaBox\s*\[([-\d.\s]+)\]/.exec(pdf.toString("latin1"))?.[1] ?? "").trim().split(/\s+/).map(Number);
	const ratio = (right - left) / (top - bottom);
	return ratio > .2 && ratio < 5 ? Number(ratio.toFixed(3)) : 1;
}
function contentOf(path, bytes, full) {
	const content = {
		path,
		bytes: bytes.length
	};
	const type = IMAGES[/\.(\w+)$/.exec(path)?.[1]?.toLowerCase() ?? ""];
	if (typeof type === "string") {
		const image = type.includes("svg") ? Buffer.from(redact(bytes.toString(), path)) : bytes;
		return {
			...content,
			image: `data:${type};base64,${image.toString("base64")}`
		};
	}
	if (bytes.toString("latin1", 0, 5) === "%PDF-") return {
		...content,
		pdf: {
			base64: bytes.toString("base64"),
			ratio: pageRatio(bytes)
		}
	};
	const table = tableOf({
		path,
		bytes
	});
	if (table) {
		const columns = table.columns.slice(0, PREVIEW.columns);
		const cells = Array.from({ length: Math.min(table.rows, PREVIEW.rows) }, (_, row) => columns.map((column) => redactCell(column.name, column.text(row)).slice(0, 80)));
		content.table = {
			rows: table.rows,
			columns: table.columns.length,
			header: columns.map(({ name }) => name),
			cells
		};
	}
	if (!isText(bytes) || table && !full) return content;
	let text = redact(bytes.toString(), path);
	for (const column of table?.columns.filter(({ name }) => redactCell(name, "a1B2c3D4e5") !== "a1B2c3D4e5") ?? []) {
		const cells = new Set(Array.from({ length: table?.rows ?? 0 }, (_, row) => column.text(row)));
		text = text.replace(/"(?:[^"]|"")*"|[^,;\t|\r\n]+/g, (cell) => cells.has(cell.replace(/^"|"$/g, "").replaceAll("\"\"", "\"")) ? redactCell(column.name, cell) : cell);
	}
	const lines = text.replace(/\n$/, "").split("\n");
	const shown = full ? lines.join("\n") : lines.slice(0, PREVIEW.lines).join("\n").slice(0, PREVIEW.characters);
	return {
		...content,
		text: {
			lines: lines.length,
			shown,
			whole: shown.length >= text.length - 1
		}
	};
}
/** Previews of files, or with `full` all of each, up to the limits on size. */
async function contentsOf({ project }, paths, full) {
	const contents = /* @__PURE__ */ new Map();
	let total = 0;
	for (const path of paths) {
		const size = project.tree.stat(path)?.size ?? 0;
		const bytes = size <= MAX_FILE_BYTES && total + size <= MAX_TOTAL_BYTES ? await project.tree.read(path) : void 0;
		total += bytes?.length ?? 0;
		contents.set(path, bytes ? contentOf(path, Buffer.from(bytes), full) : {
			path,
			bytes: size,
			tooLarge: true
		});
	}
	return contents;
}

export { contentsOf };
