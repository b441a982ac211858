/** By this line `setup` knows the file as its own. */
export const SKILL_MARK = '<!-- Written by steno setup. Remove this line to keep your own changes. -->';

export const SKILL = `---
name: steno
description: Run steno shorthand. Use when a message is a command such as dx:@data.csv, ch:@app.ts +auth, viz:pca ^, ?plan, fork:name or steno:history, or asks what is stale or what made a file.
---
${SKILL_MARK}

Pass the command, exactly as typed, to the \`run\` tool of the steno MCP server. Without that tool, use the shell: \`steno 'COMMAND'\`.

- **A result** means that steno did the work and recorded it. Pass it on, and do not redo it.
- **A brief** means that the work is yours. Follow it, then run \`done ONE-LINE SUMMARY\`. steno finds what changed, and \`undo!\` takes it back.
- **An error** names its fix. Add \`!\`, which overwrites, only if the user asks.

Never edit \`.steno/\`. \`fork:\`, \`switch:\` and \`merge:\` are steno's branches, not git's.

Syntax: \`[?mode] verb:target @file +add -exclude .flag:value\`, then \`~\` loosely, \`!\` exactly, \`?\` ask first or \`~deep\`. \`^\` is the last output. Verbs: dx examine, mk make, ch change, rm remove, fnd find, viz plot, stat test data, ts test code, doc document. \`help VERB\` lists what is built in.

Prefer steno's \`read\` to opening a large file. Before you edit a generated file, ask \`why\`; after changing a source, ask \`stale\`, and run \`refresh\`.
`;
