import fs from 'node:fs';
import { createRequire } from 'node:module';
import Ajv from 'ajv';

const file = createRequire(import.meta.url).resolve('@octokit/openapi/generated/api.github.com.json');
// OpenAPI allows `nullable` where JSON Schema's validator does not: on a schema with no type of its own.
const description = JSON.parse(fs.readFileSync(file, 'utf8'), (_, value) => {
  if (value?.nullable !== true || value.type) return value;
  const { nullable: _nullable, ...schema } = value;
  return { anyOf: [schema, { type: 'null' }] };
});
const ajv = new Ajv({ strict: false, validateFormats: false, validateSchema: false });
ajv.addSchema({ components: { schemas: description.components.schemas } }, 'github');

const follow = (value) =>
  value?.$ref
    ? value.$ref
        .split('/')
        .slice(1)
        .reduce((at, key) => at[key], description)
    : value;

const validators = new Map();

function faultsOf(schema, value) {
  if (!validators.has(schema))
    validators.set(schema, ajv.compile(JSON.parse(JSON.stringify(schema).replaceAll('"#/', '"github#/'))));
  const validate = validators.get(schema);
  return validate(value) ? [] : [ajv.errorsText(validate.errors)];
}

/** The least value that a schema allows. */
function least(given) {
  const schema = follow(given);
  if (schema.nullable) return null;
  const options = schema.anyOf ?? schema.oneOf;
  if (options) return options.some(({ type }) => type === 'null') ? null : least(options[0]);
  if (schema.enum) return schema.enum[0];
  if (schema.type !== 'object') return { string: 'x', integer: 1, number: 1, boolean: false, array: [] }[schema.type];
  return Object.fromEntries((schema.required ?? []).map((key) => [key, least(schema.properties[key])]));
}

/** One of GitHub's objects, with every field that it must have. */
export const make = (name, fields = {}) => ({ ...least(description.components.schemas[name]), ...fields });

/** How an exchange departs from GitHub's description of a route such as `GET /repos/{owner}/{repo}/pulls`. */
export function departures(route, query, body, status, reply) {
  const [method, path] = route.split(' ');
  const operation = description.paths[path]?.[method.toLowerCase()];
  if (!operation) return ['GitHub has no such route'];
  const parameters = operation.parameters.map(follow).filter((each) => each.in === 'query');
  const taken = follow(operation.requestBody)?.content['application/json'].schema;
  const response = follow(operation.responses[status]);
  const given = response?.content?.['application/json'].schema;
  return [
    ...[...query].flatMap(([name, text]) => {
      const schema = parameters.find((each) => each.name === name)?.schema;
      return schema ? faultsOf(schema, schema.type === 'integer' ? Number(text) : text) : [`no parameter ${name}`];
    }),
    ...(taken ? faultsOf(taken, body) : []),
    ...Object.keys(body ?? {}).flatMap((key) => (taken?.properties[key] ? [] : [`no field ${key}`])),
    ...(response ? [] : [`no status ${status}`]),
    ...(given ? faultsOf(given, reply) : []),
  ];
}
