import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import http from 'node:http';
import path from 'node:path';
import { onTestFinished } from 'vitest';
import { runnerNode } from '../../../scripts/runner-node.ts';
import { BUN } from '../../rig.ts';

/** Where `.ci/run` installs the package managers that do not come with Node. */
const INSTALLED = process.env.STENO_TEST_MANAGERS ?? '';
const script = (name) => {
  const file = path.join(INSTALLED, 'node_modules', name);
  return INSTALLED && fs.existsSync(file) ? file : undefined;
};
const [PNPM_9, PNPM_11] = ['pnpm9/bin/pnpm.cjs', 'pnpm11/bin/pnpm.mjs'].map(script);
const [YARN_1, YARN_4] = ['yarn/bin/yarn.js', '@yarnpkg/cli-dist/bin/yarn.js'].map(script);
const berry = (linker) => YARN_4 && `YARN_NODE_LINKER=${linker} node ${YARN_4} install`;

/** The line that installs a project's packages with each, or undefined where that manager is absent. */
export const MANAGERS = {
  npm: 'npm install --no-audit --no-fund --no-update-notifier',
  Bun: `${BUN} install`,
  'pnpm 9': PNPM_9 && `node ${PNPM_9} install`,
  'pnpm 11': PNPM_11 && `${runnerNode()} ${PNPM_11} install`,
  'Yarn 1': YARN_1 && `node ${YARN_1} install --non-interactive`,
  'Yarn 4': berry('node-modules'),
  'Yarn 4 with a store': berry('pnpm'),
};

const tarballs = new Map();

/** A package that exports its name and major version. An output that showed all of a version would depend on package.json. */
function tarball(p, name, version) {
  const key = `${name}-${version}`;
  p.write({
    [`../${key}/package/package.json`]: { name, version },
    [`../${key}/package/index.js`]: `module.exports = '${name} ${version[0]}';\n`,
  });
  if (!tarballs.has(key)) tarballs.set(key, execFileSync('tar', ['-cz', 'package'], { cwd: p.path(`../${key}`) }));
  return tarballs.get(key);
}

/** Points every manager at a registry on loopback, which has versions 1.0.0 and 2.0.0 of any package. */
export async function useRegistry(p) {
  const server = http.createServer(({ url }, response) => {
    const [, name, wanted] = /^\/([\w-]+)(?:\/-\/[\w-]+-([\d.]+)\.tgz)?$/.exec(url) ?? [];
    if (!name || name === 'pnpm') return response.writeHead(404).end();
    if (wanted) return response.end(tarball(p, name, wanted));
    const all = ['1.0.0', '2.0.0'];
    const described = (version) => {
      const integrity = `sha512-${createHash('sha512')
        .update(tarball(p, name, version))
        .digest('base64')}`;
      return [version, { name, version, dist: { integrity, tarball: `${address}${name}/-/${name}-${version}.tgz` } }];
    };
    const time = Object.fromEntries(all.map((version) => [version, '2020-01-01T00:00:00Z']));
    response.setHeader('content-type', 'application/json');
    response.end(
      JSON.stringify({
        name,
        time,
        'dist-tags': { latest: '2.0.0' },
        versions: Object.fromEntries(all.map(described)),
      }),
    );
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => void server.close().closeAllConnections());
  const address = `http://127.0.0.1:${server.address().port}/`;
  p.write({
    '../home/.npmrc': `registry=${address}\nupdate-notifier=false\n`,
    '../home/.yarnrc': `registry "${address}"\ndisable-self-update-check true\n`,
  });
  Object.assign(p.env, {
    npm_config_registry: address,
    pnpm_config_registry: address,
    YARN_NPM_REGISTRY_SERVER: address.slice(0, -1),
    YARN_UNSAFE_HTTP_WHITELIST: '127.0.0.1',
    YARN_CACHE_FOLDER: path.join(p.home, 'yarn'),
    YARN_ENABLE_TELEMETRY: '0',
    DO_NOT_TRACK: '1',
  });
}
