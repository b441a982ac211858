import { isMap, isNode, parseDocument } from "../../../../vendor/yaml.mjs";
import { messageOf } from "../../../start.mjs";
import { formatOf } from "../formats.mjs";
import { decode, lineFinder, splitLines } from "../text.mjs";
import { frontMatterLength } from "./markdown.mjs";

// src/features/reading/docs/front-matter.ts
const MAX_LENGTH = 1e5;
function readFrontMatter(text) {
	const lines = splitLines(text);
	const length = lines[0]?.startsWith("---") ? frontMatterLength(lines) : 0;
	if (length === 0) return void 0;
	const source = lines.slice(1, length - 1).join("\n");
	const found = {
		length,
		fields: /* @__PURE__ */ new Map()
	};
	if (source.length > MAX_LENGTH) return {
		...found,
		error: {
			message: "It is over 100,000 characters.",
			line: 1
		}
	};
	const lineAt = lineFinder(source);
	const document = parseDocument(source, { prettyErrors: false });
	const [error] = document.errors;
	if (error) return {
		...found,
		error: {
			message: error.message,
			line: lineAt(error.pos[0]) + 1
		}
	};
	try {
		for (const { key, value } of isMap(document.contents) ? document.contents.items : []) found.fields.set(String(key), {
			value: isNode(value) ? value.toJS(document) : value,
			line: lineAt(key.range[0]) + 1
		});
	} catch (thrown) {
		return {
			...found,
			error: {
				message: messageOf(thrown),
				line: 1
			}
		};
	}
	return found;
}
function listingOf(path, content) {
	const fields = formatOf(path) === "markdown" ? readFrontMatter(decode(content))?.fields : void 0;
	const words = (key) => [fields?.get(key)?.value].flat().flatMap((each) => typeof each === "string" || typeof each === "number" ? String(each).trim() || [] : []);
	const [name] = words("name");
	const keywords = words("keywords").flatMap((each) => each.split(",").flatMap((word) => word.trim() || []));
	return name === void 0 ? void 0 : {
		name,
		layer: words("layer")[0] ?? "",
		keywords: [...new Set(keywords)]
	};
}
function listingPart(path, content) {
	const listing = listingOf(path, content);
	if (!listing) return void 0;
	const { name, layer, keywords } = listing;
	return {
		text: `name: ${name}\nlayer: ${layer}\nkeywords: ${keywords.join(", ")}`,
		essence: JSON.stringify([
			name,
			layer,
			keywords
		])
	};
}

export { listingOf, listingPart, readFrontMatter };
