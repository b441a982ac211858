import {Parser,Language} from 'web-tree-sitter'; import fs from 'fs';
let t=performance.now();const lap=()=>{const n=performance.now(),d=n-t;t=n;return d.toFixed(0)};
await Parser.init();const a=lap();
const p=new Parser();p.setLanguage(await Language.load(`node_modules/tree-sitter-wasms/out/tree-sitter-${process.argv[2]}.wasm`));const b=lap();
const s=fs.readFileSync(process.argv[3],'utf8');p.parse(s);const c=lap();p.parse(s);console.log(process.argv[2],s.length,a,b,c,lap());
