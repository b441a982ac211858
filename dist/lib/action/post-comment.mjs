import { sha256 } from "../start.mjs";
import { isWorthSaying, withApi } from "./comment/findings.mjs";
import { MAX_COMMENT, findingsMarkdown } from "./comment/markdown.mjs";

// src/action/post-comment.ts
const markerOf = (project) => `<!-- steno:${sha256(project).slice(0, 16)} -->`;
/** Whom the token writes as. REST tells that only of a person's token, and GraphQL of an app's too. */
async function ownLogin(api) {
	try {
		return (await api.graphql("query { viewer { login } }")).viewer.login;
	} catch (error) {
		if (error instanceof Error && "status" in error && ![403, 404].includes(Number(error.status))) throw error;
		return "github-actions[bot]";
	}
}
/** Writes a project's one comment, and returns its address. With nothing to say, it only rewrites an earlier one. */
function postComment(runner, token, number, findings, links) {
	const marker = markerOf(findings.project);
	const body = `${marker}\n${findingsMarkdown(findings, links, MAX_COMMENT - marker.length - 1)}`;
	const issue = {
		...runner.repo,
		issue_number: number
	};
	return withApi(runner, token, "pull-requests: write", async (api) => {
		const marked = (await api.paginate(api.rest.issues.listComments, {
			...issue,
			per_page: 100
		})).filter((comment) => comment.body?.startsWith(marker));
		const login = marked.length > 0 && await ownLogin(api);
		const own = marked.find(({ user }) => user?.login === login);
		if (own?.body === body) return own.html_url;
		if (own) return (await api.rest.issues.updateComment({
			...runner.repo,
			comment_id: own.id,
			body
		})).data.html_url;
		if (isWorthSaying(findings)) return (await api.rest.issues.createComment({
			...issue,
			body
		})).data.html_url;
	});
}

export { postComment };
