import type { Ecosystem } from './ecosystem.ts';
import { list, table, toml, word } from './lock-file.ts';
import type { ToolPin } from './pin-file.ts';

/** The file without an ending may hold just the channel. */
async function toolchain(text: string): Promise<ToolPin[]> {
  const says = /^\s*[\w.-]+\s*$/.test(text) ? { channel: text.trim() } : table((await toml(text)).toolchain ?? null);
  return [{ names: ['rust'], version: word(says.channel), says: [says.channel, says.path] }];
}

/** An installed generator, such as wasm-bindgen's, must match the crate of its name. Cargo reads the whole file itself. */
const crates = async (text: string): Promise<ToolPin[]> =>
  list((await toml(text)).package ?? null).map((each) => {
    const { name, version, source, checksum } = table(each);
    return { names: [word(name), word(name).replace(/[-_]cli$/, '')], says: [version, source, checksum] };
  });

export const cargo: Ecosystem = {
  name: 'cargo',
  variables: ['CARGO_HOME', 'RUSTUP_HOME'],
  tools: [{ name: 'rust', programs: ['rustc', 'cargo'] }],
  pins: [
    { files: ['rust-toolchain.toml', 'rust-toolchain'], only: 'rust', read: toolchain },
    { files: ['Cargo.lock'], read: crates, isOfDependencies: true },
  ],
  // Cargo asks about every source, by rustc's lists. A program that is started from target/ without Cargo is an input.
  cacheAt: ({ has, used }) => (has('.rustc_info.json') ? (used('.rustc_info.json') ? 'kept' : 'none') : undefined),
};
