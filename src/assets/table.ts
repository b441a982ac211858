/**
 * Files that are packed into the built scripts, by name. Each path is relative to the repository.
 * Every byte here is read at each start of `dist/steno.js`, though it is unpacked only when used.
 */
export const ASSETS: Readonly<Record<string, string>> = {
  // Code reading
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

  // Set-up
  'check.yml': 'workflows-examples/check.yml',

  // Plots
  'resvg.wasm': 'node_modules/@resvg/resvg-wasm/index_bg.wasm',
  'arimo.ttf': 'node_modules/@expo-google-fonts/arimo/400Regular/Arimo_400Regular.ttf',

  // Pages
  'export.css': 'src/features/export/page.css',
  'export.js': 'src/features/export/page.js',
  'transcript.css': 'src/features/transcripts/page.css',
  'transcript.js': 'src/features/transcripts/page.js',
  'transcript-theme.css': 'src/features/transcripts/theme.css',
  'transcript-message.css': 'src/features/transcripts/message.css',
  'transcript-archive.css': 'src/features/transcripts/archive.css',
};
