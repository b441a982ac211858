/**
 * Files that are packed into the built scripts, by name. Each path is relative to the repository.
 * Every byte here is read at each start of `dist/steno.js`, though it is unpacked only when used.
 */
export const ASSETS: Readonly<Record<string, string>> = {
  // Code reading

  // Plots

  // Pages
};
