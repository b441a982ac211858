import { assetsAt } from '../../assets/load.ts';

export const asset = assetsAt({
  'tree-sitter.wasm': 'node_modules/web-tree-sitter/tree-sitter.wasm',
  'typescript.wasm': 'node_modules/tree-sitter-wasms/out/tree-sitter-typescript.wasm',
  'tsx.wasm': 'node_modules/tree-sitter-wasms/out/tree-sitter-tsx.wasm',
  'javascript.wasm': 'node_modules/tree-sitter-wasms/out/tree-sitter-javascript.wasm',
  'python.wasm': 'node_modules/tree-sitter-wasms/out/tree-sitter-python.wasm',
  'go.wasm': 'node_modules/tree-sitter-wasms/out/tree-sitter-go.wasm',
  'rust.wasm': 'node_modules/tree-sitter-wasms/out/tree-sitter-rust.wasm',
  'java.wasm': 'node_modules/tree-sitter-wasms/out/tree-sitter-java.wasm',
  'c.wasm': 'node_modules/tree-sitter-wasms/out/tree-sitter-c.wasm',
  'cpp.wasm': 'node_modules/tree-sitter-wasms/out/tree-sitter-cpp.wasm',
  'c_sharp.wasm': 'node_modules/tree-sitter-wasms/out/tree-sitter-c_sharp.wasm',
  'ruby.wasm': 'node_modules/tree-sitter-wasms/out/tree-sitter-ruby.wasm',
  'php.wasm': 'node_modules/tree-sitter-wasms/out/tree-sitter-php.wasm',
  'kotlin.wasm': 'node_modules/tree-sitter-wasms/out/tree-sitter-kotlin.wasm',
  'swift.wasm': 'node_modules/tree-sitter-wasms/out/tree-sitter-swift.wasm',
  'scala.wasm': 'node_modules/tree-sitter-wasms/out/tree-sitter-scala.wasm',
  'elixir.wasm': 'node_modules/tree-sitter-wasms/out/tree-sitter-elixir.wasm',
  'r.wasm': 'node_modules/@davisvaughan/tree-sitter-r/tree-sitter-r.wasm',
  'bash.wasm': 'node_modules/tree-sitter-bash/tree-sitter-bash.wasm',
});
