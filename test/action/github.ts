import { execFileSync, spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import http from 'node:http';
import { departures, make } from './openapi.ts';

export const TOKEN = 'ghs_madeUpForTheTests';
const REPO = '/repos/{owner}/{repo}';
const part = (value) => Buffer.from(JSON.stringify(value)).toString('base64url');
const RUNTIME_TOKEN = `${part({ alg: 'none' })}.${part({ scp: 'Actions.Results:run:job' })}.`;
const REFUSED = [403, { message: 'Resource not accessible by integration' }];

function page(hub, url, items, wrap = (some) => some) {
  const [size, number] = [Number(url.searchParams.get('per_page') ?? 30), Number(url.searchParams.get('page') ?? 1)];
  url.searchParams.set('page', number + 1);
  const link = number * size < items.length ? { link: `<${hub.url}${url.pathname}${url.search}>; rel="next"` } : {};
  return [200, wrap(items.slice((number - 1) * size, number * size)), link];
}

/** The routes of the REST API that the Action uses. */
function restRoutes(hub) {
  const user = (login) => make('simple-user', { login });
  const tooLong = ({ body = '' }) =>
    [...body].length > 65_536 && [422, { message: 'Body is too long (maximum is 65536 characters)' }];
  const comment = ({ id, body, login, number }) =>
    make('issue-comment', { id, body, user: user(login), html_url: `${hub.page}/pull/${number}#issuecomment-${id}` });
  const pull = (kind, { number, state, title = '', body = '', head, sha, repository = 1 }) => {
    const made = make(kind, { number, state, title, body, html_url: `${hub.page}/pull/${number}` });
    return { ...made, head: { ...made.head, ref: head, sha, repo: make('repository', { id: repository }) } };
  };
  const tip = (branch) => hub.git('rev-parse', `refs/heads/${branch}`);
  const followBranches = () => {
    for (const each of hub.pulls) if (each.state === 'open' && each.base) each.sha = tip(each.head);
  };
  return {
    [`GET ${REPO}/issues/{issue_number}/comments`]: ({ url, id }) =>
      page(hub, url, hub.comments.filter(({ number }) => number === Number(id)).map(comment)),
    [`POST ${REPO}/issues/{issue_number}/comments`]: ({ body, id }) =>
      tooLong(body) || [201, comment(hub.addComment(hub.login, body.body, Number(id)))],
    [`PATCH ${REPO}/issues/comments/{comment_id}`]: ({ body, id }) =>
      tooLong(body) || [200, comment(Object.assign(hub.comments[id - 1], body))],
    [`GET ${REPO}/pulls`]: ({ url }) => {
      followBranches();
      const { head, base, state } = Object.fromEntries(url.searchParams);
      const found = hub.pulls.filter(
        (each) => `lab:${each.head}` === head && each.base === base && ['all', each.state].includes(state),
      );
      return page(hub, url, found.map((each) => pull('pull-request-simple', each)).reverse());
    },
    [`POST ${REPO}/pulls`]: ({ body }) => {
      if (hub.pulls.some(({ head, state }) => head === body.head && state === 'open'))
        return [422, { message: 'A pull request already exists' }];
      hub.pulls.push({ ...body, number: hub.pulls.length + 1, state: 'open', sha: tip(body.head) });
      return tooLong(body) || [201, pull('pull-request', hub.pulls.at(-1))];
    },
    [`GET ${REPO}/pulls/{pull_number}`]: ({ id }) => {
      const found = hub.pulls.find(({ number }) => number === Number(id));
      return found ? [200, pull('pull-request', found)] : [404, { message: 'Not Found' }];
    },
    [`PATCH ${REPO}/pulls/{pull_number}`]: ({ body, id }) =>
      tooLong(body) || [200, pull('pull-request', Object.assign(hub.pulls[id - 1], body))],
    [`GET ${REPO}/compare/{basehead}`]: ({ id }) => {
      const sha = hub.git('merge-base', ...id.split('...'));
      return [200, make('commit-comparison', { merge_base_commit: make('commit', { sha }) })];
    },
    [`GET ${REPO}/actions/runs/{run_id}/artifacts`]: ({ url }) => {
      const all = hub.artifacts.map(({ id, name, zip }) => make('artifact', { id, name, size_in_bytes: zip.length }));
      return page(hub, url, all, (artifacts) => ({ total_count: all.length, artifacts }));
    },
    [`GET ${REPO}/actions/artifacts/{artifact_id}/{archive_format}`]: ({ id }) => [
      302,
      '',
      { location: `${hub.url}/store/blobs/${id}.zip` },
    ],
  };
}

function rest(hub, routes, request, url, bytes) {
  if (request.headers.authorization !== `token ${TOKEN}`) return [401, { message: 'Bad credentials' }];
  const path = decodeURIComponent(url.pathname).replace(/^\/api\/v3/, '');
  hub.requests.push(`${request.method} ${path}`);
  if (path === '/api/graphql') return [200, { data: { viewer: { login: hub.login } } }];
  const fault = hub.faults[0]?.method === request.method ? hub.faults.shift() : undefined;
  if (fault && !fault.afterwards) return fault.reply;
  if (hub.readOnly && request.method !== 'GET') return REFUSED;
  for (const [route, answer] of Object.entries(routes)) {
    const pattern = route.replace(REPO, '/repos/lab/survey').replace(/\{\w+\}/g, '([^/]+)');
    const [found, id] = new RegExp(`^${pattern}$`).exec(`${request.method} ${path}`) ?? [];
    if (!found) continue;
    const body = bytes.length > 0 ? JSON.parse(bytes) : undefined;
    const reply = answer({ url: new URL(url), id, body });
    hub.departures.push(
      ...departures(route, url.searchParams, body, reply[0], reply[1]).map((why) => `${route}: ${why}`),
    );
    return fault?.reply ?? reply;
  }
  hub.departures.push(`${request.method} ${path} is not served`);
  return [404, { message: 'Not Found' }];
}

/** The artifact service, which speaks Twirp, as `@actions/artifact` expects it. */
function results(hub, request, method, asked) {
  if (request.headers.authorization !== `Bearer ${RUNTIME_TOKEN}`) return [401, { msg: 'invalid token' }];
  if (hub.storageIsFull) return [403, { code: 'resource_exhausted', msg: 'insufficient usage to create artifact' }];
  const known = hub.artifacts.find(({ name }) => name === asked.name);
  if (method === 'CreateArtifact') {
    if (known) return [409, { code: 'already_exists', msg: 'an artifact with this name already exists' }];
    const id = ++hub.lastArtifact;
    hub.artifacts.push({ id, name: asked.name, expires: asked.expires_at, blocks: new Map(), zip: Buffer.alloc(0) });
    return [200, { ok: true, signed_upload_url: `${hub.url}/store/blobs/${id}.zip?sig=signature` }];
  }
  if (method === 'FinalizeArtifact') {
    const isWhole = asked.hash === `sha256:${createHash('sha256').update(known.zip).digest('hex')}`;
    return [200, { ok: isWhole && Number(asked.size) === known.zip.length, artifact_id: String(known.id) }];
  }
  if (method === 'GetSignedArtifactURL') return [200, { signed_url: `${hub.url}/store/blobs/${known.id}.zip` }];
  const artifacts = hub.artifacts
    .filter(({ id }) => !asked.id_filter || id === Number(asked.id_filter))
    .map(({ id, name, zip }) => ({ database_id: String(id), name, size: String(zip.length) }));
  return [200, { artifacts }];
}

/** Azure's block blobs, where artifacts are kept. */
function blob(hub, request, url, bytes) {
  const artifact = hub.artifacts.find(({ id }) => url.pathname.endsWith(`/${id}.zip`));
  if (request.method === 'GET') return [200, artifact.zip, { 'content-type': 'application/zip' }];
  if (url.searchParams.get('comp') === 'block') artifact.blocks.set(url.searchParams.get('blockid'), bytes);
  else
    artifact.zip = Buffer.concat([...`${bytes}`.matchAll(/<Latest>(.*?)</g)].map(([, id]) => artifact.blocks.get(id)));
  return [201, ''];
}

/** A private repository, served by git's own backend. Like GitHub, it refuses two credentials. */
function smartHttp(hub, request, url, input) {
  const given = request.headersDistinct.authorization ?? [];
  if (given.length > 1) return [400, 'Duplicate header: "Authorization"'];
  if (given[0]?.split(' ')[1] !== btoa(`x-access-token:${TOKEN}`)) return [401, '', { 'www-authenticate': 'Basic' }];
  if (hub.readOnly && url.href.includes('receive-pack')) return [403, 'Write access to repository not granted.'];
  const env = {
    PATH: process.env.PATH,
    GIT_PROJECT_ROOT: hub.gitDir,
    GIT_HTTP_EXPORT_ALL: '1',
    GIT_PROTOCOL: request.headers['git-protocol'],
    REMOTE_USER: 'token',
    PATH_INFO: url.pathname.replace('/lab/survey', ''),
    QUERY_STRING: url.search.slice(1),
    REQUEST_METHOD: request.method,
    CONTENT_TYPE: request.headers['content-type'],
    HTTP_CONTENT_ENCODING: request.headers['content-encoding'],
  };
  const { stdout } = spawnSync('git', ['http-backend'], { env, input, maxBuffer: 1 << 30 });
  const end = stdout.indexOf('\r\n\r\n');
  const lines = `${stdout.subarray(0, end)}`.split('\r\n').map((line) => line.split(': '));
  const { Status = '200', ...headers } = Object.fromEntries(lines);
  return [Number.parseInt(Status, 10), stdout.subarray(end + 4), headers];
}

/** GitHub on the loopback address, with the one repository `lab/survey`, which `gitDir` holds. */
export async function startGitHub(gitDir) {
  const hub = {
    gitDir,
    login: 'github-actions[bot]',
    comments: [],
    pulls: [],
    artifacts: [],
    lastArtifact: 0,
    requests: [],
    /** Each answers the next request of its `method` with its `reply`; with `afterwards`, once the work is done. */
    faults: [],
    departures: [],
    git: (...args) => execFileSync('git', args, { cwd: gitDir, encoding: 'utf8', stdio: 'pipe' }).trim(),
    addComment: (login, body, number = 7) =>
      hub.comments[hub.comments.push({ id: hub.comments.length + 1, login, body, number }) - 1],
  };
  const routes = restRoutes(hub);
  function answer(request, bytes) {
    const url = new URL(request.url, hub.url);
    if (url.pathname.startsWith('/api/')) return rest(hub, routes, request, url, bytes);
    if (url.pathname.startsWith('/twirp/'))
      return results(hub, request, url.pathname.split('/').at(-1), JSON.parse(bytes));
    return (url.pathname.startsWith('/store/') ? blob : smartHttp)(hub, request, url, bytes);
  }
  const server = http.createServer(async (request, response) => {
    const [status, body, headers] = answer(request, Buffer.concat(await request.toArray()));
    const isJson = typeof body === 'object' && !Buffer.isBuffer(body);
    response.writeHead(status, { ...(isJson && { 'content-type': 'application/json' }), ...headers });
    response.end(isJson ? JSON.stringify(body) : body);
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  const { port } = server.address();
  hub.url = `http://127.0.0.1:${port}`;
  // Under any other name, the artifact client takes the server for Enterprise Server.
  hub.page = `http://github.localhost:${port}/lab/survey`;
  hub.env = {
    GITHUB_REPOSITORY: 'lab/survey',
    GITHUB_SERVER_URL: `http://github.localhost:${port}`,
    GITHUB_API_URL: `${hub.url}/api/v3`,
    GITHUB_GRAPHQL_URL: `${hub.url}/api/graphql`,
    ACTIONS_RESULTS_URL: hub.url,
    ACTIONS_RUNTIME_TOKEN: RUNTIME_TOKEN,
    GIT_CONFIG_COUNT: '1',
    GIT_CONFIG_KEY_0: 'http.curloptResolve',
    GIT_CONFIG_VALUE_0: `github.localhost:${port}:127.0.0.1`,
  };
  hub.close = () => server.close().closeAllConnections();
  return hub;
}
