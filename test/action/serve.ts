// Serves a repository as GitHub for the benchmark: prints the environment that leads to it, and ends with its input.
import { startGitHub, TOKEN } from './github.ts';

const hub = await startGitHub(process.argv[2]);
console.log(JSON.stringify({ ...hub.env, INPUT_TOKEN: TOKEN }));
process.stdin.resume().on('end', hub.close);
