// Builds, lints and tests the whole repository: `node tests/run.mjs`.
// `node tests/run.mjs --quick` is for use between commits: the network library's tests, but for those on random inputs.
// To run some test projects alone, name their folders: `node tests/run.mjs Network Wayside`.
import { spawn, spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";

/** @typedef {{ passed: number, failed: number, skipped: number }} Counts */

const root = fileURLToPath(new URL("..", import.meta.url));
const web = join(root, "host", "web");
const reports = join(root, "artifacts", "tests");
const solution = "TrainNetLab.sln";
const longestFirst = ["Host", "Browser", "Packages", "Grains"];
const browsers = ["chromium", "chromium-browser", "google-chrome"];

/** How to tell that each Debian package, or its like, is there. @type {Record<string, () => boolean>} */
const packages = {
  chromium: () => Boolean(process.env.CHROMIUM) || browsers.some(onPath),
  "firefox-esr": () => Boolean(process.env.FIREFOX) || ["firefox-esr", "firefox"].some(onPath),
  tshark: () => onPath("tshark"),
  bubblewrap: () => process.platform !== "linux" || onPath("bwrap"),
  "redis-server": () => onPath("redis-server"),
  caddy: () => process.platform !== "linux" || onPath("caddy"),
  "poppler-utils": () => onPath("pdftoppm"),
  "jupyter-nbconvert": () => onPath("jupyter-nbconvert"),
  "python3-nbformat": () => ["python3", "/usr/bin/python3"].some((python) => succeeds(python, "-c", "import nbformat")),
};

/** @type {Counts} */
const total = { passed: 0, failed: 0, skipped: 0 };

/** @type {string[]} */
const failures = [];

/** @param {string} program */
function onPath(program) {
  const folders = (process.env.PATH ?? "").split(delimiter);
  return folders.some((folder) => [program, `${program}.exe`].some((name) => existsSync(join(folder, name))));
}

/** Runs a command unseen. @param {string} program @param {...string} args */
function succeeds(program, ...args) {
  return spawnSync(program, args, { stdio: "ignore" }).status === 0;
}

/**
 * Runs a command, and tells whether it succeeded. Commands run side by side, so each one's output is shown whole when it ends.
 * @param {string[]} command @returns {Promise<boolean>}
 */
function run([program, ...args], cwd = root) {
  const line = [program, ...args].join(" ");
  console.log(`> ${line}`);
  const env = { ...process.env, DOTNET_NOLOGO: "1", DOTNET_CLI_TELEMETRY_OPTOUT: "1" };
  const child = spawn(program, args, { cwd, env, stdio: ["ignore", "pipe", "pipe"] });
  const started = Date.now();
  let output = "";
  for (const stream of [child.stdout, child.stderr]) {
    stream.setEncoding("utf8").on("data", (text) => {
      output += text;
    });
  }
  child.on("error", (error) => console.error(`${program} could not be started: ${error.message}`));
  return new Promise((resolve) => {
    child.on("close", (status) => {
      console.log(`\n< ${line} (${Math.round((Date.now() - started) / 1000)} s)\n${output}`);
      resolve(status === 0);
    });
  });
}

/** @param {string} name */
function fail(name, count = 1) {
  failures.push(name);
  total.failed += count;
}

/** A step that is not a test counts only when it fails. @param {string} name @param {string[]} command */
async function step(name, command, cwd = root) {
  const succeeded = await run(command, cwd);
  if (!succeeded) fail(name);
  return succeeded;
}

async function installPackages() {
  const missing = () => Object.keys(packages).filter((name) => !packages[name]());
  if (missing().length === 0) return true;

  const isRoot = process.getuid?.() === 0;
  if (onPath("apt-get") && (isRoot || succeeds("sudo", "-n", "true"))) {
    const apt = [...(isRoot ? [] : ["sudo", "-n"]), "env", "DEBIAN_FRONTEND=noninteractive", "apt-get", "-qq"];
    // One source that cannot be reached fails the update, but need not fail the install.
    await run([...apt, "update"]);
    await run([...apt, "install", "-y", "--no-install-recommends", ...missing()]);
  }
  const names = missing().join(" ");
  if (names === "") return true;

  console.error("\nThe tests need system packages that could not be installed. On Debian or Ubuntu, run:");
  console.error(`  sudo apt-get update && sudo apt-get install -y ${names}`);
  fail("system packages");
  return false;
}

/** The solution's build has run every analyzer and style rule as an error, and has installed Biome and TypeScript. */
async function lint() {
  const biome = [process.execPath, "node_modules/@biomejs/biome/bin/biome", "check", "--error-on-warnings"];
  // That leaves white space and the order of usings to `dotnet format`.
  const whitespace = ["whitespace", ".", "--folder", "--exclude", "**/bin", "**/obj", "**/node_modules"];
  const usings = ["style", solution, "--no-restore", "--diagnostics", "IMPORTS"];
  for (const check of [whitespace, usings]) {
    await step(`dotnet format ${check[0]}`, ["dotnet", "format", ...check, "--verify-no-changes"]);
  }
  await step("Biome", [...biome, "--config-path=biome.json", ".", fileURLToPath(import.meta.url)], web);
  await step("TypeScript", [process.execPath, "node_modules/typescript/bin/tsc"], web);
}

/** @param {string} project A folder under tests. */
async function test(project) {
  const report = join(reports, `${project}.json`);
  rmSync(report, { force: true });
  const succeeded = await run([
    ...["dotnet", "test", "--project", join("tests", project), "-c", "Release", "--no-build", "--no-progress"],
    ...["--results-directory", reports, "--report-xunit-ctrf", "--report-xunit-ctrf-filename", `${project}.json`],
    ...(isQuick ? ["--filter-not-method", "*random*"] : []),
  ]);
  /** @type {Counts} */
  const { passed, failed, skipped } = existsSync(report)
    ? JSON.parse(readFileSync(report, "utf8").trimStart()).results.summary
    : { passed: 0, failed: 0, skipped: 0 };
  total.passed += passed;
  total.skipped += skipped;
  // A project that crashes, or that runs no test, has failed even though none of its tests has.
  if (!succeeded || failed > 0 || passed === 0) fail(`tests/${project}`, Math.max(failed, 1));
}

/** @param {string} project A solution, or the folder of a project. */
function build(project) {
  return step(`the build of ${project}`, ["dotnet", "build", project, "-c", "Release"]);
}

/** Works through jobs two at a time, since each leaves a core idle for part of its time. @param {(() => Promise<void>)[]} jobs */
async function inPairs(jobs) {
  const lane = async () => {
    for (let job = jobs.shift(); job; job = jobs.shift()) await job();
  };
  await Promise.all([lane(), lane()]);
}

const projects = readdirSync(join(root, "tests"), { withFileTypes: true })
  .filter((entry) => entry.isDirectory())
  .map((entry) => entry.name)
  .filter((name) => readdirSync(join(root, "tests", name)).some((file) => file.endsWith(".Tests.csproj")))
  .sort();
const isQuick = process.argv.includes("--quick");
const chosen = process.argv.slice(2).map((name) => (name === "--quick" ? "Network" : name));

if (chosen.some((name) => !projects.includes(name))) {
  console.error(`Usage: node tests/run.mjs [--quick] [PROJECT...], where a project is one of ${projects.join(", ")}.`);
  process.exit(2);
}
if (await installPackages()) {
  if (chosen.length > 0) {
    for (const project of chosen) if (await build(join("tests", project))) await test(project);
  } else if (await build(solution)) {
    const ordered = [...new Set([...longestFirst, ...projects])];
    await inPairs([lint, ...ordered.map((project) => () => test(project))]);
  }
}

console.log();
if (failures.length > 0) console.log(`Failed: ${failures.join(", ")}.`);
if (total.skipped > 0) console.log(`${total.skipped} skipped; the output above says why.`);
console.log(`${total.passed} passed, ${total.failed} failed`);
process.exitCode = total.failed > 0 ? 1 : 0;
