import { inline, some } from "../../../start.mjs";

// src/features/session/undo/undo-text.ts
function undoText({ id, raw, hard, kept, deleted, reverted, dependents, bookmarks }) {
	const line = (name, items, end = "") => items.length > 0 ? [`  ${name}: ${some(items, 20)}${end}`] : [];
	const orphans = dependents.map((node) => inline(`    ${node.id}: ${node.raw}`));
	return [
		inline(`Undoing ${id}: ${raw}`),
		"  Removed from session graph.",
		...line("Files kept", kept),
		...line("Deleted", deleted),
		...line("Reverted", reverted, " (restored from before edit)"),
		...line("Bookmarks removed", bookmarks),
		...hard ? line("Dependent nodes removed", dependents.map((node) => node.id)) : [],
		...!hard && orphans.length > 0 ? [
			"",
			"  Dependent nodes (will be orphaned):",
			...orphans
		] : [],
		...hard ? [] : ["", "  Use steno:redo to restore."]
	].join("\n");
}
function redoText({ id, raw, gone }, style) {
	const note = gone.length > 0 ? `${style.warn("\u26A0 Files were deleted. Re-run command to recreate:")}\n    ${inline(raw)}` : "Note: Files were not deleted, so outputs still exist.";
	return `${inline(`Restoring ${id}: ${raw}`)}\n  Added back to session graph.\n\n  ${note}`;
}

export { redoText, undoText };
