/** Why Dawn did not load, and what helps, from the error of importing it. */
export function explainLoadFailure(cause: unknown): string {
  const message = cause instanceof Error ? cause.message : String(cause);
  const failed = `The GPU engine's library, Dawn (the npm package "webgpu"), did not load: ${message.split('\n')[0]}.`;
  return `${failed} ${remedyFor(message)} The CPU engine works without it.`;
}

function remedyFor(message: string): string {
  if (message.includes('GLIBC_')) {
    return (
      'It needs glibc 2.34, and this system has an older one, as RHEL and Rocky 8 do. Run magnon in a container of a ' +
      'newer system, such as Rocky 9 or Debian 12 under `apptainer exec --nv`.'
    );
  }
  if (/GLIBCXX_|CXXABI_/.test(message)) {
    return (
      "It needs the libstdc++ of GCC 12 or later, and glibc 2.34. If `ldd --version` shows that glibc, use magnon's " +
      'bundle, or put a newer libstdc++ on LD_LIBRARY_PATH as `module load gcc` does. If not, use a container of a newer system.'
    );
  }
  if (/built for macOS|Symbol not found|Library not loaded/i.test(message))
    return 'It needs macOS 26 or later. On an older one, the web app reaches the GPU through a browser: run `magnon serve`.';
  if (/Cannot find (package|module '(?!.*dawn\.node))/.test(message))
    return 'Install it with `npm install webgpu`.';
  return 'Its binary does not suit this system: it is built for Linux with glibc, macOS and Windows, on x64 and arm64.';
}
