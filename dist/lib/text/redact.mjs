// src/text/redact.ts
const REDACTED = "<REDACTED>";
const ISSUED = new RegExp(`\\b(?<!-)(?:${[
	"gh[pousr]_[A-Za-z0-9]{20,}",
	"github_pat_\\w{20,}",
	"glpat-[\\w-]{20,}",
	"npm_[A-Za-z0-9]{30,}",
	"pypi-AgE[\\w-]{20,}",
	"hf_[A-Za-z0-9]{30,}",
	"sk-(?=[\\w-]{0,60}\\d)[\\w-]{20,}",
	"[sr]k_(?:live|test)_[A-Za-z0-9]{10,}",
	"whsec_[A-Za-z0-9]{20,}",
	"xox[abeprs]-[\\w-]{10,}",
	"(?:AKIA|ASIA)[A-Z0-9]{16}\\b",
	"AIza[\\w-]{35}",
	"ya29\\.[\\w-]{20,}",
	"SG\\.[\\w-]{22}\\.[\\w-]{43}",
	"eyJ[\\w-]{8,}\\.eyJ[\\w-]{8,}\\.[\\w-]*"
].join("|")})`, "g");
const WEBHOOK = /(hooks\.slack\.com\/services\/|discord(?:app)?\.com\/api\/webhooks\/)[\w/-]{20,}/g;
const URL_PASSWORD = /(:\/\/[^\s:/@'"`]{0,200}:)([^\s/'"`]{1,200}|(?!\d+\/)[^\s@'"`]{1,200})(?=@[\w[])/g;
const HEADER = /\b((?:Bearer|Basic|[Aa]uthorization: [Tt]oken) )([\w.~+/=-]{8,})/g;
const KEY_BEGINS = /-----BEGIN [A-Z0-9 ]{0,30}PRIVATE KEY(?: BLOCK)?-----/g;
const KEY_BODY = /(?:\\+[rn]|[\s"'`+,#>*]|(?:Proc-Type|DEK-Info|Version|Comment):[^\n\\]{0,200}|[\w/=])/y;
const HINT = /pass|pwd|secret|token|key|credential|auth|salt/gi;
const ASSIGNS = /(?:\\?["'`])?(?:\[\w{0,20})?\]?(?:[ \t]{0,40}:[ \t]?&?(?:'static )?[A-Za-z]{3,12}(?:\[\w{1,12}\]| \| \w{4,9})?\??(?= =)| string(?= =))?[ \t]{0,40}(:=|=>|<-(?= )|=(?![=~])|:(?![:/])|>|, (?=["']))[ \t]{0,40}/y;
/** Other things that stand between a name and a quoted value: a default, a call, or only a space. */
const LEADS_TO = /(?:["']?[\])]? (\|\||\?\?|\?:|or) |(\()|[ \t]{1,40})(?=["'])/y;
/** The rest of `name: DB_PASSWORD` or `key="ApiKey"`, up to the `value` that goes with it. */
const ITS_VALUE = /["']?,?\s{1,80}["']?value["']?(=|:) ?/iy;
/** A formatter moves a long string to the next line. */
const WRAPPED = /[(\\]?\r?\n[ \t]{0,80}(?=[bruf@]?["'`])/y;
const SCALAR_BELOW = /\r?\n[ \t]{1,80}(?![-#\s])(?=(?:[^:\r\n]|:\S){1,4096}(?:[\r\n]|$))/y;
const PGPASS = /^((?:(?:\\.|[^:\\\n]){1,200}:){4})[^\r\n]+/gm;
const QUOTED = /([bruf@]?("""|'''|\\?["'`]))((?:(?!\2)(?:\\.|[^\\\n])){1,4096})\2/y;
const LIST = /(\[\s{0,80}(["']))([^\]]{1,4096})\]/y;
const TO_LINE_END = /(?:(?![ \t]#)[^\r\n]){1,4096}/y;
const TO_WORD_END = /[^\s"'`&;,<>\\]{1,4096}/y;
const TO_TAG = /[^<\r\n]{1,4096}(?=<\/)/y;
const BLOCK = /[|>][+-]?[ \t]*\r?\n([ \t]+)[^\n]*(?:\n\1[^\n]*)*/y;
const SURE = /(?:pass(?:word|wd|phrase)|_pass|_pwd|secret|(?:api|access|secret|private|signing|encryption|master|license|account|auth|client)_?key(?:_base|_data)?|(?:api|access|auth|refresh|bearer|session|bot|github|npm)_?token)s?(?:_\d+)?$/;
const LIKELY = /(?:^|_)(?:token|pass|pwd|auth|credentials?|salt)(?:_\d+)?$/;
const IN_ENVIRONMENT = /(?:^|_)(?:KEY|SECRET|PASSWORD|TOKEN)(?:_(?:PROD|PRODUCTION|DEV|STAGING|TEST|LIVE|OLD|NEW|\d+))?$/;
const SETTINGS = /(?:^|\/)(?:\.env[^/]*|\.(?:npmrc|pypirc|yarnrc)|credentials|config|[^/]*\.(?:env|ini|cfg|conf|cnf|properties|ya?ml|toml|tfvars))$/i;
/** Stands for a value that is kept somewhere else, or for none. */
const STAND_IN = /^(?:\$[{(]|\$[A-Za-z_]+$|\$[A-Z_][A-Z_\d]*$|\{\{|#\{|\{\w*\}$|%[\w(]\w*[%)]?s?$|<.*>$|[*.x\u2026]+$|(?:true|false|null|none|nil|yes|no|undefined|string|str|required|optional|read|write|inherit|include|omit|same-origin)$|(?:process\.env|os\.environ)\b|[~[{]$)/i;
/**
* Replaces secrets with `<REDACTED>` and keeps every line in its place. `path` tells settings, where a bare
* word after `password:` is the secret, from code, where it names a variable.
*/
function redact(text, path) {
	const known = hidePrivateKeys(text).replace(ISSUED, REDACTED).replace(WEBHOOK, `$1${REDACTED}`).replace(URL_PASSWORD, (all, head, value) => STAND_IN.test(value) || value.includes("/") && !looksRandom(value) ? all : head + REDACTED).replace(HEADER, (all, head, value) => looksRandom(value) ? head + REDACTED : all);
	if (/(?:^|\/)\.?pgpass(?:\.conf)?$/.test(path ?? "")) return known.replace(PGPASS, `$1${REDACTED}`);
	return hideAssigned(/\.[ct]sv$/i.test(path ?? "") ? hideColumns(known) : known, path);
}
function looksRandom(value) {
	if (value.length < 8 || /\s/.test(value)) return false;
	return /\d/.test(value) && /[A-Za-z]/.test(value) || (value.match(/[a-z][A-Z]/g)?.length ?? 0) > value.length / 5;
}
function at(pattern, text, index) {
	pattern.lastIndex = index;
	return pattern.exec(text);
}
function hidePrivateKeys(text) {
	let shown = "";
	let done = 0;
	for (const begin of text.matchAll(KEY_BEGINS)) {
		const start = begin.index + begin[0].length;
		if (start < done) continue;
		let end = start;
		while (at(KEY_BODY, text, end)) end = KEY_BODY.lastIndex;
		const body = text.slice(start, end);
		if (!/[\w+/]{16}/.test(body)) continue;
		const least = text.startsWith("-----END", end) ? 2 : 16;
		const hide = (run) => run.length < least || run.startsWith("\\") ? run : REDACTED;
		shown += text.slice(done, start) + body.replace(/\\+[rn]|[\w+/=]+/g, hide);
		done = end;
	}
	return shown + text.slice(done);
}
const snakeCase = (name) => name.replace(/([a-z])([A-Z])/g, "$1_$2").replace(/[- ]/g, "_").toLowerCase();
/** In a table, a column's name says that its cells are secrets. */
function hideColumns(text) {
	const header = /^.*/.exec(text)?.[0] ?? "";
	const separator = /[\t,;]/.exec(header)?.[0] ?? ",";
	const isSecret = header.split(separator).map((name) => SURE.test(snakeCase(name.replaceAll("\"", "").trim())));
	if (!isSecret.includes(true)) return text;
	let column = 0;
	return header + text.slice(header.length).replace(new RegExp(`(?:"[^"]*")+|[^${separator}\\r\\n]+|[${separator}\\n]`, "g"), (piece) => {
		if (piece !== separator && piece !== "\n") return isSecret[column] ? piece.replace(/.+/g, REDACTED) : piece;
		column = piece === separator ? column + 1 : 0;
		return piece;
	});
}
function hideAssigned(text, path) {
	let setting = path === void 0 || /\.(?:md|txt|log|rst)$/i.test(path) ? "unknown" : SETTINGS.test(path) ? "settings" : "code";
	if (/(?:^|\/)[._]netrc$/.test(path ?? "")) setting = "netrc";
	let shown = "";
	let done = 0;
	for (let hint = at(HINT, text, 0), next = 0; hint; hint = at(HINT, text, next)) {
		let start = hint.index;
		while (start > next && /[\w-]/.test(text.charAt(start - 1))) start--;
		next = hint.index;
		while (/[\w-]/.test(text.charAt(next))) next++;
		const value = next - start > 100 ? void 0 : secretAfter(text, start, next, setting);
		if (!value) continue;
		shown += text.slice(done, value[0]) + text.slice(...value).replace(/\S[^\r\n]*/g, REDACTED);
		done = value[1];
		next = done;
	}
	return shown + text.slice(done);
}
/** Where the secret is that the name from `start` to `end` is given, if it is given one. */
function secretAfter(text, start, end, setting) {
	const name = text.slice(start, end);
	const words = snakeCase(name);
	const isOption = name.startsWith("--");
	const isVariable = /^[A-Z][A-Z\d_]*$/.test(name);
	const sure = SURE.test(words);
	if (!sure && !LIKELY.test(words) && !(isVariable && IN_ENVIRONMENT.test(name))) return void 0;
	const before = text.slice(Math.max(0, start - 80), start);
	const isDeclared = setting === "netrc" || /(?:^|\n)(?:ENV|[ \t]*# ?define) +$/.test(before);
	const paired = /\b(?:name|key)["']?[=:] ?["']?[\w.:]*$/i.test(before) ? at(ITS_VALUE, text, end) : null;
	const assigned = paired ?? at(ASSIGNS, text, end) ?? (isOption || isDeclared ? at(/([ \t]{1,40})(?!-)/y, text, end) : null);
	const sign = assigned ?? at(LEADS_TO, text, end);
	if (!sign) return void 0;
	const from = end + sign[0].length;
	const span = (value, offset, isSecret) => isSecret && value !== "" && !STAND_IN.test(value) ? [offset, offset + value.length] : void 0;
	if (sign[1] === ">") {
		const value = before.endsWith("<") && at(TO_TAG, text, from)?.[0] || "";
		return span(value, from, sure || looksRandom(value));
	}
	const list = sure ? at(LIST, text, from) : null;
	if (list) {
		const [, opening = "", quote = "", rest = ""] = list;
		const items = rest.slice(0, Math.max(0, rest.lastIndexOf(quote)));
		return span(items, from + opening.length, items.split(quote).some(looksRandom));
	}
	const wrapped = setting === "settings" ? 0 : at(WRAPPED, text, from)?.[0].length ?? 0;
	const quoted = at(QUOTED, text, from + wrapped);
	if (quoted) {
		const [, opening = "", , value = ""] = quoted;
		const isDefault = isVariable && sign[1] !== void 0;
		const isArgument = (assigned ? sign[1] === ", " || wrapped > 0 && sign[1] === ":" : !isDefault) || /\? ["']?$/.test(before);
		const isLabel = /^[A-Za-z _.:-]+$/.test(value) && /pass(?:word|phrase)|token|key/i.test(value);
		const isVersion = /^[\^~]?\d+\.\d+\.[\dx]+(?:-[\w.]+)?$/.test(value);
		const isPlain = setting === "settings" || (sure || isVariable && name.endsWith("TOKEN")) && !isLabel;
		const isSecret = isArgument ? sure && looksRandom(value) : isPlain || looksRandom(value);
		return span(value, from + wrapped + opening.length, isSecret && !isVersion);
	}
	const opensLine = /(?:^|\n)[ \t]*(?:[#;-] ?|export |ENV |\/\/\S*:)?[\w.]*$/.test(before);
	if (setting === "settings" && (opensLine || paired)) {
		const below = sign[1] === ":" && sure ? at(SCALAR_BELOW, text, from)?.[0].length ?? 0 : 0;
		const block = at(BLOCK, text, from)?.[0];
		if (block) return [from + block.indexOf("\n"), from + block.length];
		const value = at(TO_LINE_END, text, from + below)?.[0].trimEnd() ?? "";
		return span(value, from + below, !/^(?:""|''|\[\]|\{\})$/.test(value));
	}
	const value = at(TO_WORD_END, text, from)?.[0] ?? "";
	if (/[()[\]{}]/.test(value) || /^[A-Za-z_]\w*(?:\??\.[A-Za-z_]\w*)+$/.test(value)) return void 0;
	if (setting === "netrc") return span(value, from, sure);
	if (sign[0] === "=" && (isVariable || isOption || /(?:[?&;]|\w=[^\s,]+ )$/.test(before)) || before.endsWith("ENV ")) return span(value, from, looksRandom(value) || (sure || isVariable) && !/^[A-Z_]+$|^\d{1,3}$/.test(value));
	return span(value, from, setting !== "code" && looksRandom(value));
}

export { REDACTED, redact };
