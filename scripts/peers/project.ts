// The project that every tool is given: its files, its generators, and the edits that are made to it.
import fs from 'node:fs';
import { join } from 'node:path';
import { writeFiles } from '../bench/measure.ts';

export interface Generator {
  name: string;
  line: string;
  /** All that it reads at the start, for the tools that are told. */
  inputs: string[];
  output: string;
  variable?: string;
}

export const GENERATORS: Generator[] = [
  {
    name: 'python',
    line: 'python3 tools/total.py',
    inputs: ['tools/total.py', 'tools/units.py', 'data.csv'],
    output: 'total.txt',
  },
  { name: 'r', line: 'Rscript tools/report.R', inputs: ['tools/report.R', 'total.txt'], output: 'report.txt' },
  {
    name: 'node',
    line: 'node tools/banner.cjs',
    inputs: ['tools/banner.cjs', 'package-lock.json'],
    output: 'banner.txt',
    variable: 'GREETING',
  },
  { name: 'shell', line: 'sh tools/site.sh', inputs: ['tools/site.sh', 'pages', '.tool-versions'], output: 'site' },
  { name: 'c', line: 'make -sB table.txt', inputs: ['Makefile', 'table.c', 'table.h'], output: 'table.txt' },
];

const lock = (shout: string, other: string): string =>
  JSON.stringify({
    lockfileVersion: 3,
    packages: {
      '': { dependencies: { shout: '*', other: '*' } },
      'node_modules/shout': { version: shout },
      'node_modules/other': { version: other },
    },
  });

const installed = (name: string, version: string, ending: string): Record<string, string> => ({
  [`node_modules/${name}/package.json`]: JSON.stringify({ name, version }),
  [`node_modules/${name}/index.js`]: `module.exports = (text) => text.toUpperCase() + '${ending}';\n`,
});

export const PACKAGES = { ...installed('shout', '1.0.0', '!'), ...installed('other', '1.0.0', '') };

const total = (imports: string, factor: string): string => `import ${imports}
rows = [int(line.split(',')[1]) for line in open('data.csv')]
open('total.txt', 'w').write(f'{sum(rows) * ${factor}}\\n')
`;

export const FILES = {
  ...PACKAGES,
  '.gitignore': 'node_modules\n__pycache__\n/build\n/cache\n.snakemake\n',
  '.tool-versions': 'render 1.0\nlinter 1.0\n',
  'README.md': '# Sample\n',
  'package.json': JSON.stringify({ name: 'sample', private: true, dependencies: { shout: '*', other: '*' } }),
  'package-lock.json': lock('1.0.0', '1.0.0'),
  'data.csv': 'a,1\nb,2\n',
  'tools/total.py': total('units', 'units.SCALE'),
  'tools/units.py': 'SCALE = 10\n',
  'tools/report.R': "writeLines(paste('Total:', readLines('total.txt')), 'report.txt')\n",
  'tools/banner.cjs': "require('fs').writeFileSync('banner.txt', require('shout')(process.env.GREETING));\n",
  'tools/site.sh':
    'mkdir -p site\nfor page in pages/*.md; do render "$page" > "site/$(basename "$page" .md).html"; done\n',
  'pages/one.md': 'One\n',
  'pages/two.md': 'Two\n',
  Makefile: 'table.txt: table.c table.h\n\tmkdir -p build\n\tcc -o build/table table.c\n\tbuild/table > table.txt\n',
  'table.c': '#include <stdio.h>\n#include "table.h"\nint main(void) { printf("%d\\n", SIZE); }\n',
  'table.h': '#define SIZE 8\n',
};

/** `render` stands for a program that is installed on the machine. */
export function installRender(folder: string, tag: string): void {
  writeFiles(folder, { render: `#!/bin/sh\necho "<${tag}>$(cat "$1")</${tag}>"\n` });
  fs.chmodSync(join(folder, 'render'), 0o755);
}

export interface Place {
  folder: string;
  programs: string;
  env: Record<string, string>;
  write(files: Record<string, string>): void;
  /** Has the tool bring everything up to date. */
  update(): void;
}

export interface Edit {
  title: string;
  /** The generators that read what changed, or whose input is then remade differently. */
  needs: string[];
  make(place: Place): void;
}

const writing = (title: string, needs: string[], files: Record<string, string>): Edit => ({
  title,
  needs,
  make: ({ write }) => write(files),
});

export const RAISED_PIN = { '.tool-versions': 'render 2.0\nlinter 1.0\n' };

export const EDITS: Edit[] = [
  writing('the data changes', ['python', 'r'], { 'data.csv': 'a,1\nb,20\n' }),
  writing('a C header changes', ['c'], { 'table.h': '#define SIZE 16\n' }),
  {
    title: 'a module changes that the script began to import after set-up',
    needs: ['python', 'r'],
    make({ write, update }) {
      write({ 'tools/rates.py': 'RATE = 2\n', 'tools/total.py': total('units, rates', 'units.SCALE * rates.RATE') });
      update();
      write({ 'tools/rates.py': 'RATE = 30\n' });
    },
  },
  writing('a file is added to a listed folder', ['shell'], { 'pages/three.md': 'Three\n' }),
  writing('a package that is used is upgraded', ['node'], {
    ...installed('shout', '2.0.0', '!!'),
    'package-lock.json': lock('2.0.0', '1.0.0'),
  }),
  writing('a package is patched in `node_modules`', ['node'], installed('shout', '1.0.0', '?!')),
  {
    title: 'an environment variable changes',
    needs: ['node'],
    make: ({ env }) => Object.assign(env, { GREETING: 'goodbye' }),
  },
  { title: 'a program on the machine is upgraded', needs: ['shell'], make: (at) => installRender(at.programs, 'div') },
  {
    title: "a program's pin in `.tool-versions` is raised, and it is installed",
    needs: ['shell'],
    make({ write, programs }) {
      write(RAISED_PIN);
      installRender(programs, 'div');
    },
  },
  { title: 'an output is deleted', needs: ['c'], make: ({ folder }) => fs.rmSync(join(folder, 'table.txt')) },
  writing('a comment is added to a script', ['python'], {
    'tools/total.py': `# Sums the data.\n${FILES['tools/total.py']}`,
  }),
  writing('a package that is not used is upgraded', [], {
    ...installed('other', '2.0.0', ''),
    'package-lock.json': lock('1.0.0', '2.0.0'),
  }),
  writing("another program's pin is raised", [], { '.tool-versions': 'render 1.0\nlinter 2.0\n' }),
  writing('a file that the script passes over is added to that folder', [], { 'pages/notes.txt': 'Later\n' }),
  writing('the README changes', [], { 'README.md': '# Another title\n' }),
  writing('inputs are saved unchanged', [], { 'data.csv': FILES['data.csv'], 'table.h': FILES['table.h'] }),
];

/** A generator that hides what it reads, and that is the only one of its project. */
export interface Hiding {
  generator: Generator;
  files: Record<string, string>;
  edit: Edit;
}

/** Sends back the content of the file whose path it is sent. Its one argument is its socket. */
export const DAEMON =
  "require('net').createServer((s) => s.on('data', (path) => s.end(require('fs').readFileSync(path)))).listen(process.argv[1])";

export const HIDING: Hiding[] = [
  {
    generator: {
      name: 'knitr',
      line: 'Rscript knit.R',
      inputs: ['knit.R', 'mean.Rmd', 'counts.txt'],
      output: 'mean.md',
    },
    files: {
      'knit.R': "invisible(knitr::knit('mean.Rmd', quiet = TRUE))\n",
      'mean.Rmd': '```{r, cache=TRUE}\nx <- scan("counts.txt")\n```\nMean: `r mean(x)`\n',
      'counts.txt': '1 2 3\n',
    },
    edit: writing("data changes behind knitr's warm cache", ['knitr'], { 'counts.txt': '1 2 300\n' }),
  },
  {
    generator: { name: 'client', line: 'node client.cjs', inputs: ['client.cjs', 'schema.txt'], output: 'types.txt' },
    files: {
      'client.cjs': `const socket = require('net').connect(process.env.HOME + '/../../daemon');
socket.write(process.cwd() + '/schema.txt');
socket.pipe(require('fs').createWriteStream('types.txt'));
`,
      'schema.txt': 'id: int\n',
    },
    edit: writing('a file changes that only a daemon reads', ['client'], { 'schema.txt': 'id: text\n' }),
  },
];
