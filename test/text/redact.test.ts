import fc from 'fast-check';
import { expect, test } from 'vitest';
import { redact } from '../../src/text/redact.ts';

// Put together here, so that no scanner takes this file for a leak.
const GITHUB = `ghp_${'a1B2'.repeat(9)}`;
const pem = (edge) => `-----${edge} RSA PRIVATE KEY-----`;

test.each([
  [
    '.env',
    'API_KEY=abc\nPORT=3000\nexport DB_PASSWORD=two words # old',
    'API_KEY=<REDACTED>\nPORT=3000\nexport DB_PASSWORD=<REDACTED> # old',
  ],
  ['.env.local', 'STRIPE_KEY="plain"\r\nTOKEN=x1\r\n', 'STRIPE_KEY="<REDACTED>"\r\nTOKEN=<REDACTED>\r\n'],
  [
    'a.yml',
    'db:\n  password: hunter\n  secret: |\n    one\n    two\n  port: 1',
    'db:\n  password: <REDACTED>\n  secret: |\n    <REDACTED>\n    <REDACTED>\n  port: 1',
  ],
  ['a.json', '{"clientSecret": "s3", "name": "x"}', '{"clientSecret": "<REDACTED>", "name": "x"}'],
  ['a.ts', "const apiKey: string = 'abc';", "const apiKey: string = '<REDACTED>';"],
  ['a.py', 'connect(password="hunter", token="9f8e7d6c5b")', 'connect(password="<REDACTED>", token="<REDACTED>")'],
  ['a.go', `use("${GITHUB}")`, 'use("<REDACTED>")'],
  ['a.xml', '<password>hunter</password>', '<password><REDACTED></password>'],
  ['.npmrc', '//example.com/:_authToken=abc', '//example.com/:_authToken=<REDACTED>'],
  [undefined, 'postgres://app:p@ss@db/main', 'postgres://app:<REDACTED>@db/main'],
  [undefined, 'postgres://app:Zm9v/YmFy8@db/main', 'postgres://app:<REDACTED>@db/main'],
  ['a.js', "secrets = [\n  'a1b2c3d4e5',\n  'other',\n];", "secrets = [\n  '<REDACTED>\n  <REDACTED>',\n];"],
  [undefined, 'curl -H "Authorization: Bearer abc123def456"', 'curl -H "Authorization: Bearer <REDACTED>"'],
  [
    undefined,
    'run -- env API_TOKEN=abc tool --password hunter2x',
    'run -- env API_TOKEN=<REDACTED> tool --password <REDACTED>',
  ],
  [undefined, '"{\\"password\\": \\"hunter\\"}"', '"{\\"password\\": \\"<REDACTED>\\"}"'],
  [
    'id_rsa',
    `${pem('BEGIN')}\nMIIEowIBAAKCAQEA0Z3VS5JJ\nab==\n${pem('END')}`,
    `${pem('BEGIN')}\n<REDACTED>\n<REDACTED>\n${pem('END')}`,
  ],
])('a secret in %s is hidden: %j', (path, text, shown) => {
  expect(redact(text, path)).toBe(shown);
});

test.each([
  ['a.ts', "const token = req.headers.authorization?.split(' ')[1];"],
  ['a.ts', 'function validateToken(token: string, password: Secret1234): Claims {'],
  ['a.ts', "if (password === 'x' || token == other) return { token: 'identifier', tokenType: 'bearer' };"],
  ['a.ts', "const labels = { password: 'Enter your password', apiKey: process.env.API_KEY };"],
  ['a.py', 'SECRET_KEY = os.environ["SECRET_KEY"]\nMAX_TOKENS = 4096\nlogin(password=password)'],
  ['ci.yml', `token: \${{ secrets.TOKEN }}\nid-token: write\nkey: npm-cache\npassword: ""`],
  ['package.json', '{"jsonwebtoken": "^9.0.0", "next-auth": "4.24.5-beta1"}'],
  ['a.md', 'Send a Bearer authentication header. The password: choose a long one.'],
])('ordinary text in %s stays readable: %j', (path, text) => {
  expect(redact(text, path)).toBe(text);
});

test.each([
  ['a.c', '#define API_KEY "§"\nchar password[] = "§";'],
  ['a.js', "const apiKey =\n  '§';\nuse(process.env.SECRET || '§', { password:\n  '§' });\ndb.setPassword('§');"],
  ['a.py', 'password = """§"""\nPASSWORD = (\n  "§"\n)\nkey = get("SECRET_KEY") or "§"'],
  ['a.py', 'SECRET: Final[str] = "§"\ndsn = "user=b password=§ dbname=c"'],
  ['a.R', 'password <- "§"'],
  ['a.sql', "CREATE USER a WITH PASSWORD '§';"],
  ['a.xml', '<add key="ApiKey" value="§"/><property name="db.password" value="§"/>'],
  ['a.json', '[{"name": "DB_PASSWORD", "value": "§"}]'],
  ['a.yml', 'env:\n  - name: DB_PASSWORD\n    value: §\npassword:\n  §\n'],
  ['Dockerfile', 'ENV DB_PASSWORD §\nENV PORT 80'],
  ['.netrc', 'machine a login b password §\nmachine c\n  password §\n'],
  ['.pgpass', 'host:5432:db:ann:§\n'],
  ['a.json', '{"apiKeys": ["§"], "port": 80}'],
])('a secret is hidden however %s gives it a name: %j', (path, text) => {
  expect(redact(text.replaceAll('§', 'hunter2hunter'), path)).toBe(text.replaceAll('§', '<REDACTED>'));
});

test.each([
  ['a.py', 'class Secret:\n    """Holds a value."""\nname = password or "none given"\nget_secret("database")'],
  ['a.c', '#define MAX_TOKEN 4096\n#define API_KEY other_name\nchar password[64];'],
  ['a.yml', 'secrets:\n  - db\npassword:\n  from: vault\nenv:\n  - name: DB_PASSWORD\n    valueFrom: x'],
  ['a.json', '{"secrets": ["db", "mail"], "a": "http://host:5173/@vite/client", "b": "http://host:PORT/@scope"}'],
  ['a.md', 'Type the password "as it is", or a token (see below).'],
])('what only stands near such a name in %s stays readable: %j', (path, text) => {
  expect(redact(text, path)).toBe(text);
});

test('lines keep their places, whatever the text', () => {
  const piece = fc.constantFrom(
    'password',
    'API_KEY',
    '=',
    ': ',
    '"',
    '\n',
    '\r\n',
    ' ',
    '|',
    'a1b2c3d4e5f6g7h8',
    pem('BEGIN'),
    pem('END'),
  );
  const lines = (text) => text.split('\n').length;
  fc.assert(
    fc.property(fc.array(piece, { maxLength: 30 }), fc.constantFrom('.env', 'a.ts', undefined), (pieces, path) => {
      expect(lines(redact(pieces.join(''), path))).toBe(lines(pieces.join('')));
    }),
    { seed: 1, numRuns: 500 },
  );
});
