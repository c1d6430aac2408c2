/** Runs before the tests, so that they never see a stale bundle. */
export default async function build() {
  await import("../../scripts/build.js");
}
