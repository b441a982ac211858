import { newFile, targetOf } from "./new-file.mjs";

// src/features/scaffolds/styles.ts
function plan(request) {
	const { path, camel, kebab } = targetOf(request);
	if (path.endsWith("css")) return newFile(path, `.${kebab} {\n  display: block;\n}\n`);
	const code = `import type { CSSProperties } from 'react';\n\nexport const ${camel}Style: CSSProperties = {\n  display: 'block',\n};\n`;
	return newFile(path.replace(/\.styled$/, ".styled.ts"), code);
}

export { plan };
