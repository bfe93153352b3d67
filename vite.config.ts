import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { brotliCompressSync, constants, gzipSync } from 'node:zlib';
import { defineConfig, type Plugin } from 'vite';

function compressAssets(directory: string): Plugin {
  return {
    name: 'compress-assets',
    closeBundle() {
      for (const name of readdirSync(directory).filter((file) => /\.(js|css|svg)$/.test(file))) {
        const path = join(directory, name);
        const bytes = readFileSync(path);
        writeFileSync(`${path}.gz`, gzipSync(bytes));
        writeFileSync(`${path}.br`, brotliCompressSync(bytes, { params: { [constants.BROTLI_PARAM_QUALITY]: 6 } }));
      }
    },
  };
}

// The mode names the application: `vite build --mode staff`.
export default defineConfig(({ mode }) => {
  const outDir = join(import.meta.dirname, 'dist/web', mode);
  return {
    root: `web/${mode}`,
    base: `/${mode}/`,
    logLevel: 'warn',
    plugins: [compressAssets(join(outDir, 'assets'))],
    build: {
      outDir,
      emptyOutDir: true,
      // Chrome 64 is the first with modules that load on demand; old phones' WeChat has a later engine than that.
      target: mode === 'candidate' ? ['chrome64', 'safari12'] : ['chrome100', 'firefox100', 'safari15'],
      chunkSizeWarningLimit: 1500,
      reportCompressedSize: false,
      rolldownOptions: { checks: { pluginTimings: false, moduleLevelDirective: false } },
    },
  };
});
