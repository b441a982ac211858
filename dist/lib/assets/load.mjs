import { createRequire } from "node:module";
const require = createRequire(import.meta.url);

function asset(name) {
	const read = (file) => require("node:fs").readFileSync(new URL(`../../data/${file}`, import.meta.url));
	return /\.(?:css|html|js|json|md|txt|yml)$/.test(name) ? read(name) : require("node:zlib").brotliDecompressSync(read(`${name}.br`));
}

export const assetsAt = () => asset;
