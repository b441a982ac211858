import type { z } from 'zod/mini';
import { messageOf } from './errors.ts';

/**
 * Parses JSON and checks it, or calls `refuse` with what is wrong. The value that comes back is the one that
 * was parsed, not zod's copy, so fields that we do not know are kept, in their order.
 */
export function parseShaped<Schema extends z.ZodMiniType>(
  text: string,
  schema: Schema | (() => Schema),
  refuse: (why: string) => Error,
): z.infer<Schema> {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    const why = messageOf(error);
    const lineOf = (_: string, at: string): string => `on line ${text.slice(0, Number(at)).split('\n').length}`;
    throw refuse(`not valid JSON (${why.replace(/(?:in JSON )?at position (\d+).*/, lineOf)})`);
  }
  const [issue] = (typeof schema === 'function' ? schema() : schema).safeParse(value).error?.issues ?? [];
  if (!issue) return value as z.infer<Schema>;
  const where = issue.path.length > 0 ? `"${issue.path.join('.')}"` : 'the file';
  if (issue.code === 'unrecognized_keys') throw refuse(`${where} has the unknown key "${issue.keys.join('", "')}"`);
  if (issue.code === 'invalid_type') throw refuse(`${where} should be of type ${issue.expected}`);
  throw refuse(`${where} ${issue.message === 'Invalid input' ? 'is not valid' : issue.message}`);
}

/** Builds a schema at its first use, so that a command that reads only cached state never loads zod. */
export function once<Schema>(build: () => Schema): () => Schema {
  let schema: Schema | undefined;
  return () => {
    schema ??= build();
    return schema;
  };
}

/** Looks up a key that a user chose, which may be `constructor`. */
export function own<Value>(record: Readonly<Record<string, Value>> | undefined, key: string): Value | undefined {
  return record && Object.hasOwn(record, key) ? record[key] : undefined;
}
