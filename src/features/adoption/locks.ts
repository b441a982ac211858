import type { Context } from '../../core/running/context.ts';
import { begin, type Transaction } from '../../core/running/transaction/transaction.ts';
import { lockName, type Step } from '../../core/steps/step.ts';

/** Changes many records whole or not at all, while nobody remakes these steps. */
export async function withLocks<Value>(
  context: Context,
  steps: readonly Step[],
  subject: string,
  change: (transaction: Transaction) => Promise<Value>,
): Promise<Value> {
  const locks: Transaction[] = [];
  try {
    for (const name of [...new Set(steps.map(lockName))].sort()) locks.push(await begin(context, name));
    const transaction = await begin(context, subject);
    locks.push(transaction);
    const value = await change(transaction);
    transaction.commit();
    return value;
  } finally {
    for (const each of locks.reverse()) each.rollBack();
    context.project.forget();
    context.project.tree.forget();
  }
}
