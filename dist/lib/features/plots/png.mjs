import { Resvg, initWasm } from "../../../vendor/@resvg/resvg-wasm.mjs";
import { checkLimit } from "../tables/model/limits.mjs";
import { assetsAt } from "../../assets/load.mjs";

// src/features/plots/assets.ts
const asset = assetsAt({
	"resvg.wasm": "node_modules/@resvg/resvg-wasm/index_bg.wasm",
	"arimo.ttf": "node_modules/@expo-google-fonts/arimo/400Regular/Arimo_400Regular.ttf"
});

// src/features/plots/png.ts
const DRAWN = /[ -\u052f\u1e00-\u214f\u2190\u2191\u2192\u2193\u2212\u221A\u221E\u2248\u2260\u2264\u2265]/;
const ZOOM = 3;
const MAX_PIXELS = 4e7;
let ready;
/** At three pixels a point, which is about 300 dots an inch in print, and fewer for a very large figure. */
async function toPng(svg, name, note) {
	const [width = 0, height = 0] = (/width="([\d.]+)" height="([\d.]+)"/.exec(svg) ?? []).slice(1).map(Number);
	checkLimit(name, Math.ceil(width * height), MAX_PIXELS, "pixels", "Make it smaller, or leave it as SVG.");
	const lacking = [...new Set(svg.replace(/<[^>]*>|\n/g, ""))].filter((char) => !DRAWN.test(char));
	if (lacking.length > 0) note(`The PNG's font may lack ${lacking.slice(0, 8).join(" ")}. An SVG uses the reader's fonts.`);
	ready ??= initWasm(asset("resvg.wasm"));
	await ready;
	const picture = new Resvg(svg, {
		fitTo: {
			mode: "zoom",
			value: Math.min(ZOOM, Math.floor(Math.sqrt(MAX_PIXELS / (width * height))))
		},
		font: {
			fontBuffers: [asset("arimo.ttf")],
			defaultFontFamily: "Arimo"
		}
	});
	const image = picture.render();
	const png = image.asPng();
	image.free();
	picture.free();
	return png;
}

export { toPng };
