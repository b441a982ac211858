import { createHash } from 'node:crypto';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { LANGUAGES, languageOf } from '../../../src/features/reading/languages/table.ts';
import { parts } from '../../../src/features/reading/parts.ts';
import { essence, partOf, SHOPS, totalIn } from './samples.ts';

test('there is a sample for every language', () => {
  expect(new Set(Object.keys(SHOPS).map(languageOf))).toEqual(new Set(LANGUAGES.filter(({ cells }) => !cells)));
  expect(LANGUAGES).toHaveLength(20);
});

describe.each(Object.entries(SHOPS))('%s', (name, text) => {
  const total = totalIn(name);

  test('a symbol comes with its doc comment, and without its neighbours', async () => {
    const part = await partOf(name, text, total);
    expect(part.text).toMatch(/[Aa]dds up the prices|Shows the total/);
    expect(part.text).not.toMatch(/customer|import/);
  });

  test('line ends, a byte-order mark, UTF-16, lines above and wider spacing are no change', async () => {
    const was = await essence(name, text, total);
    const spaced = text
      .replace(/, (?=['"])/g, ',\n          ')
      .replace(' * tax', '  *  tax')
      .replace(' * $tax', '  *  $tax');
    for (const other of [text.replaceAll('\n', '\r\n'), `\ufeff${text}`, text.replace('\n', '\n\n\n'), spaced]) {
      expect(await essence(name, other, total)).toBe(was);
    }
    expect((await parts.read(name, Buffer.from(`\ufeff${text}`, 'utf16le'), total)).essence).toBe(was);
  });

  test('a change to any letter of it is a change', async () => {
    const part = await partOf(name, text, total);
    const last = part.text.split('\n').filter((line) => /\w/.test(line));
    const places = last.flatMap((line) => [...line.matchAll(/[a-y]/g)].map(({ index }) => text.indexOf(line) + index));
    await fc.assert(
      fc.asyncProperty(fc.constantFrom(...places), async (at) => {
        expect(await essence(name, `${text.slice(0, at)}z${text.slice(at + 1)}`, total)).not.toBe(part.essence);
      }),
      { seed: 5, numRuns: 25 },
    );
  });
});

test.each([
  [
    'a.ts',
    "function f(a, b) { return g('x', [a, b]); }",
    'function f(\n  a,\n  b,\n) {\n  return g("x", [\n a, b,\n ])\n}',
  ],
  ['a.ts', "const f = x => ({ 'k': 'it\\'s' })", 'const f = (x) => ({ k: "it\'s" });'],
  ['a.ts', "type f = 'a' | 'b';", 'type f =\n  | "a"\n  | "b"'],
  ['a.ts', 'interface f { a: 1, b: 2 }', 'interface f {\n  a: 1;\n  b: 2;\n}'],
  [
    'a.ts',
    '/** One two three. */\nfunction f() { a(); // why\n}',
    '/**\n * One two\n * three.\n */\nfunction f() {\n  a() // why\n}',
  ],
  [
    'a.tsx',
    'const f = () => <p>one two <b>x</b></p>',
    "const f = () => (\n  <p>\n    one\n    two{' '}\n    <b>x</b>\n  </p>\n);",
  ],
  [
    'a.py',
    "def f(a, b):\n  '''Doc.'''\n  x = 1; return a + \\\n b",
    'def f(\n    a,\n    b,\n):\n    """\n    Doc.\n    """\n    x = 1\n    return (\n        a\n        + b\n    )\n',
  ],
  ['a.go', 'package a\nfunc f() { a(1, 2); b() }', 'package a\nfunc f() {\n\ta(\n1,\n2,\n)\n\tb()\n}'],
  ['a.rs', 'fn f() { g(1, 2); m!(1, 2); }', 'fn f() {\n g(\n1,\n2,\n);\n m!(\n1,\n2,\n);\n}'],
  ['a.rb', "def f; a('x'); b; end", 'def f\n  a("x")\n  b\nend'],
  ['a.php', "<?php function f() { return ['a', 1]; }", '<?php\nfunction f()\n{\n return [\n"a",\n1,\n];\n}'],
  ['a.kt', 'fun f(a: Int) { g(a); h() }', 'fun f(\n  a: Int,\n) {\n  g(a)\n  h()\n}'],
  ['a.R', "f <- function(a,b) { g('x'); a+b }", 'f <- function(a,\n              b) {\n  g("x")\n  a + b\n}'],
  ['a.sh', 'f() { a  b; c; }', 'f() {\n\ta \\\n b\n\tc\n}'],
  ['a.json', '{"f":{"a":[1,"é"]},"g":1}', '{\n "g": 2,\n "f": { "a": [1, "\\u00e9"] } // note\n}'],
  ['a.yml', 'f: {a: [1, two]}', "g: 1\nf:\n  a:\n    - 1\n    - 'two'\n"],
])('layout in %s is no change: %j', async (name, one, other) => {
  expect(await essence(name, one, 'f')).toBeDefined();
  expect(await essence(name, other, 'f')).toBe(await essence(name, one, 'f'));
});

test.each([
  ['a.js', 'function f() { return x }', 'function f() { return\nx }'],
  ['a.js', 'function f() { a; (b) }', 'function f() { a\n(b) }'],
  ['a.js', 'function f() { if (a); b() }', 'function f() { if (a) b() }'],
  ['a.js', 'function f() { for (a;;) {} }', 'function f() { for (;a;) {} }'],
  ['a.js', 'const f = [a,,]', 'const f = [a,]'],
  ['a.js', 'const f = () => ({})', 'const f = () => {}'],
  ['a.js', 'const f = `a b`', 'const f = `a  b`'],
  ['a.js', "const f = ' '", "const f = ''"],
  ['a.js', 'const f = /a b/', 'const f = /a  b/'],
  ['a.js', 'function f() { return a - -b }', 'function f() { return a-- - b }'],
  ['a.tsx', 'const f = <p>a <b/></p>', 'const f = <p>a\n<b/></p>'],
  ['a.ts', 'function f(a: 1): 1;\nfunction f(a) {}', 'function f(a: 2): 1;\nfunction f(a) {}'],
  ['a.ts', 'class A { @one f() {} }', 'class A { @two f() {} }'],
  ['a.ts', 'enum A { f, g }', 'enum A { g, f }'],
  ['a.js', "'use strict';\n/** Old. */\n\nfunction f() {}", "'use strict';\n/** New. */\n\nfunction f() {}"],
  ['a.py', 'def f():\n  if a:\n    b()\n    c()\n', 'def f():\n  if a:\n    b()\n  c()\n'],
  ['a.py', 'f = (1,)', 'f = (1)'],
  ['a.py', 'f = a[1,]', 'f = a[1]'],
  ['a.py', "f = r'\\''", 'f = r"\'"'],
  ['a.py', '@one\ndef f(): pass', '@two\ndef f(): pass'],
  ['a.rs', 'fn f() { x }', 'fn f() { x; }'],
  ['a.rs', 'fn f() { m!((1,)) }', 'fn f() { m!((1)) }'],
  ['a.rs', '#[inline]\n\nfn f() {}', '#[cold]\n\nfn f() {}'],
  ['a.go', 'package a\nconst (\n e = iota\n f\n)', 'package a\nconst (\n d = iota\n e\n f\n)'],
  ['a.rb', 'def f\n a b\nend', 'def f\n a\n b\nend'],
  ['a.rb', 'def f\n a -1\nend', 'def f\n a - 1\nend'],
  ['a.rb', "def f\n '#{a}'\nend", 'def f\n "#{a}"\nend'],
  ['a.rb', 'def f = <<~T\n one\nT\n', 'def f = <<~T\n two\nT\n'],
  ['a.php', "<?php function f() { return '$a'; }", '<?php function f() { return "$a"; }'],
  ['a.c', '#define f(x) x\n', '#define f (x) x\n'],
  [
    'a.ex',
    'defmodule A do\n def f(1), do: 1\n def f(_), do: 2\nend',
    'defmodule A do\n def f(_), do: 2\n def f(1), do: 1\nend',
  ],
  ['a.ts', 'function f() {\n  if (a) {\n  }}\n  one();\n}\n', 'function f() {\n  if (a) {\n  }}\n  two();\n}\n'],
  ['a.json', '{"f": 9007199254740993}', '{"f": 9007199254740992}'],
  ['a.json', '{"f": {"a": 1, "b": 2}}', '{"f": {"b": 2, "a": 1}}'],
  ['a.yml', 'a: &x 1\nf: *x', 'a: &x 2\nf: *x'],
  ['a.yml', 'f: no', 'f: "no"'],
  ['a.kt', 'val f: Int\n  get() = 1\n', 'val f: Int\n  get() = 2\n'],
  [
    'a.kt',
    'class A {\n  var f = 1\n    // Why.\n    set(v) { a() }\n}',
    'class A {\n  var f = 1\n    // Why.\n    set(v) { b() }\n}',
  ],
  ['a.rb', 'class A\n  def f\n  end\nend', 'class A\n  private def f\n  end\nend'],
  ['a.rb', 'sig { void }\ndef f\nend', 'sig { returns(A) }\ndef f\nend'],
  ['a.rs', '/// Old.\n\nfn f() {}', '/// New.\n\nfn f() {}'],
  [
    'a.py',
    'def f():\n  """\n  >>> if a:\n  ...   b\n  ...   c\n  """',
    'def f():\n  """\n  >>> if a:\n  ...   b\n  ... c\n  """',
  ],
  ['a.R', 'f <- function() 1', 'f <- function() 2'],
  ['a.R', 'f <- function() x[1, ]', 'f <- function() x[1]'],
  ['a.R', 'f <- function() x[, 1]', 'f <- function() x[1, ]'],
  ['a.R', 'f <- function() { a - 1 }', 'f <- function() { a\n-1 }'],
  ['a.R', 'f <- function() { a <- 1 }', 'f <- function() { a < -1 }'],
  ['a.R', 'f <- function() { g(a) }', 'f <- function() { g\n(a) }'],
  ['a.R', 'f <- function() "a b"', 'f <- function() "a  b"'],
  ['a.R', 'f <- 1\nf <- 2', 'f <- 1\nf <- 3'],
  ['a.sh', 'f() { a b; }', 'f() { a; b; }'],
  ['a.sh', 'f() { a=b; }', 'f() { a= b; }'],
  ['a.sh', 'f() { a "b" "c"; }', 'f() { a "b""c"; }'],
  ['a.sh', 'f() { a 2>x; }', 'f() { a 2 >x; }'],
  ['a.sh', "f() { a '$b'; }", 'f() { a "$b"; }'],
  ['a.sh', 'f() { a & b; }', 'f() { a; b; }'],
  ['a.sh', 'f() { a; } >one', 'f() { a; } >two'],
  ['a.sh', 'f() {\ncat <<E\n a\nE\n}', 'f() {\ncat <<E\n  a\nE\n}'],
  ['a.sh', 'f() { a; } <<E\none\nE\n', 'f() { a; } <<E\ntwo\nE\n'],
  ['a.sh', 'f() { [[ $a == b* ]]; }', 'f() { [[ $a == "b*" ]]; }'],
  ['a.sh', 'f() { for ((;a;)); do b; done; }', 'f() { for ((a;;)); do b; done; }'],
  ['a.sh', 'f() { a b\\\nc; }', 'f() { a b \\\nc; }'],
])('meaning in %s is a change: %j', async (name, one, other) => {
  expect(await essence(name, one, 'f')).toBeDefined();
  expect(await essence(name, other, 'f')).not.toBe(await essence(name, one, 'f'));
});

test('a name means the outermost thing with that name, and a class narrows it', async () => {
  const text = 'class A { run() { 1 } }\nclass B { run() { 2 } }\nfunction run() { 3 }\n';
  expect((await partOf('a.js', text, 'run')).text).toBe('function run() { 3 }');
  expect((await partOf('a.js', text, 'B.run')).text).toContain('2');
  expect(await essence('a.js', text, 'B::run')).toBe(await essence('a.js', text, 'B.run'));
  expect(await partOf('a.js', text, 'C.run')).toBeUndefined();
});

test('keys are named by dots, indexes or a JSON pointer', async () => {
  const text = '{"a": {"b.c": [1, {"d": 2}]}, "x/y": 3}';
  for (const name of ['a.b.c.1.d', 'a.b.c[1].d', '/a/b.c/1/d']) expect(await essence('a.json', text, name)).toBe('2');
  expect(await essence('a.json', text, '/x~1y')).toBe('3');
  expect(await essence('a.json', text, 'constructor')).toBeUndefined();
});

test('a broken function does not spoil the ones after it', async () => {
  const rest = '\nexport function later(a: number) {\n  return a;\n}\n';
  expect(await essence('a.ts', `function broken( {\n  if (\n${rest}`, 'later')).toBe(
    await essence('a.ts', rest, 'later'),
  );
});

// Records hold hashes of essences. If one of these fails, the change would make every user's parts stale.
test('the form of an essence is frozen', async () => {
  expect(await essence('a.ts', "/** Hi. */\nfunction f(a,) { return 'x' }", 'f')).toBe(
    '[["/**","Hi."],"function","f","(","a",")","{","return","\\"x\\"",0,"}"]',
  );
  const hashes = {};
  for (const [name, text] of Object.entries(SHOPS)) {
    const all = await Promise.all(
      [totalIn(name), 'Cart', /\.(?:R|sh)$/.test(name) ? '(public)' : '(api)'].map((part) => essence(name, text, part)),
    );
    hashes[name] = createHash('sha256').update(all.join('\n')).digest('hex').slice(0, 12);
  }
  expect(hashes).toMatchInlineSnapshot(`
    {
      "Shop.cs": "a490629c71d8",
      "Shop.java": "b9aaccf68d89",
      "shop.R": "d6129d15d6ec",
      "shop.c": "27f0cfb33882",
      "shop.cpp": "254c6c70ca2a",
      "shop.ex": "e4ca5e6e9c39",
      "shop.go": "cef49606ee24",
      "shop.js": "edec21a00a5d",
      "shop.kt": "4b43c9678e89",
      "shop.php": "ac25854c0f7a",
      "shop.py": "543c4362dc05",
      "shop.rb": "bfb09b2b6f81",
      "shop.rs": "c8d75635cf23",
      "shop.scala": "902d4236ea36",
      "shop.sh": "407dc9d94da3",
      "shop.swift": "253036ed77c2",
      "shop.ts": "d3a94d9036a3",
      "shop.tsx": "2ab8e4caafa2",
    }
  `);
});
