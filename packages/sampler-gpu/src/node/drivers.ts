import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Environment } from './assignment.js';

/** Where the loaders look by themselves, and where containers have NVIDIA's driver. */
const PREFIXES = { searched: ['etc', 'usr/share', 'usr/local/share'], other: ['usr/local/nvidia/share'] };
const MANIFESTS = { vulkan: 'vulkan/icd.d', egl: 'glvnd/egl_vendor.d' };
const LIBRARY_FOLDERS = ['usr/lib/x86_64-linux-gnu', 'usr/lib/aarch64-linux-gnu', 'usr/lib64', 'usr/lib'];
const CONTAINER_LIBRARIES = 'usr/local/nvidia/lib64';
/** NVIDIA's Vulkan driver is its library for GLX, which needs these even with no display. */
const NVIDIA = {
  driver: 'libGLX_nvidia.so.0',
  needs: { 'libEGL.so.1': 'libegl1', 'libXext.so.6': 'libxext6' },
};

const list = (folder: string): string[] =>
  existsSync(folder) ? readdirSync(folder).map((name) => join(folder, name)) : [];

const nvidiaManifest = (root: string, prefixes: readonly string[], kind: string): string | undefined =>
  prefixes
    .flatMap((prefix) => list(join(root, prefix, kind)))
    .find((path) => /nvidia[^/]*\.json$/.test(path));

/** Whether Linux shows this process a GPU: by NVIDIA's device file, by Mesa's, or by that of the Windows subsystem. */
export const hasDeviceFile = (root = '/'): boolean =>
  ['dev/nvidiactl', 'dev/dxg'].some((path) => existsSync(join(root, path))) ||
  list(join(root, 'dev/dri')).some((path) => path.includes('renderD'));

/**
 * The variables that lead the loaders to the machine's driver. They never replace the user's own. The bundle, which
 * `MAGNON_BUNDLE` names, adds its manifests for a driver that has none. It adds its software adapter only where there
 * is no GPU, so that a broken driver cannot turn a job on a card into one on a CPU.
 */
export function driverVariables(env: Environment, root = '/'): Record<string, string> {
  if (env.VK_DRIVER_FILES ?? env.VK_ICD_FILENAMES) return {};
  const ofBundle = (name: string) => env.MAGNON_BUNDLE && join(env.MAGNON_BUNDLE, 'drivers', name);
  const unlisted = (kind: keyof typeof MANIFESTS) =>
    nvidiaManifest(root, PREFIXES.searched, MANIFESTS[kind])
      ? undefined
      : (nvidiaManifest(root, PREFIXES.other, MANIFESTS[kind]) ?? ofBundle(`nvidia-${kind}.json`));
  const wanted = existsSync(join(root, 'dev/nvidiactl'))
    ? { VK_DRIVER_FILES: unlisted('vulkan'), __EGL_VENDOR_LIBRARY_FILENAMES: unlisted('egl') }
    : { VK_DRIVER_FILES: hasDeviceFile(root) ? undefined : ofBundle('swiftshader.json') };
  // Loaders before 2022 know only the older name.
  const all = Object.entries({ ...wanted, VK_ICD_FILENAMES: wanted.VK_DRIVER_FILES });
  const unset = all.flatMap(([name, value]) => (value && !env[name] ? [[name, value]] : []));
  // The loader looks in /usr/share only through this variable, which a cluster's modules often set without it.
  const folders = env.XDG_DATA_DIRS?.split(':').filter(Boolean) ?? [];
  const isHidden = folders.length > 0 && !folders.includes('/usr/share');
  return {
    ...Object.fromEntries(unset),
    ...(isHidden && { XDG_DATA_DIRS: [...folders, '/usr/local/share', '/usr/share'].join(':') }),
  };
}

/** What this machine lacks for NVIDIA's Vulkan driver, in sentences. It is empty if all that can be seen is in order. */
export function nvidiaFaults(env: Environment, root = '/'): string[] {
  const configured = list(join(root, 'etc/ld.so.conf.d')).flatMap((file) =>
    readFileSync(file, 'utf8').split('\n'),
  );
  const folders = [
    ...[...LIBRARY_FOLDERS, ...configured.filter((line) => line.startsWith('/'))].map((path) =>
      join(root, path),
    ),
    ...(env.LD_LIBRARY_PATH?.split(':') ?? []),
    ...(env.MAGNON_BUNDLE ? [join(env.MAGNON_BUNDLE, 'lib')] : []),
  ];
  const has = (library: string) => folders.some((folder) => existsSync(join(folder, library)));
  const faults = Object.entries({ 'libvulkan.so.1': 'libvulkan1', ...NVIDIA.needs })
    .filter(([library]) => !has(library))
    .map(([library, name]) => `${library} is missing: install ${name}, or use magnon's bundle.`);
  if (has(NVIDIA.driver)) {
    const listed = nvidiaManifest(root, [...PREFIXES.searched, ...PREFIXES.other], MANIFESTS.vulkan);
    if (!listed && !env.MAGNON_BUNDLE && !env.VK_DRIVER_FILES)
      faults.push("The driver's manifest, nvidia_icd.json, is missing. magnon's bundle brings one.");
  } else if (existsSync(join(root, CONTAINER_LIBRARIES, NVIDIA.driver))) {
    faults.push(`The driver lies in /${CONTAINER_LIBRARIES}: add that folder to LD_LIBRARY_PATH.`);
  } else {
    faults.push(
      `NVIDIA's Vulkan driver, ${NVIDIA.driver}, is missing. A compute-only (headless) installation leaves it out, ` +
        'and so does a container without NVIDIA_DRIVER_CAPABILITIES=graphics.',
    );
  }
  return faults;
}
