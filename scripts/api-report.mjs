// Compares the built types of each entry point with its report in api/. With --update, writes the reports instead.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Extractor, ExtractorConfig, ExtractorLogLevel } from '@microsoft/api-extractor';

const root = fileURLToPath(new URL('..', import.meta.url));
const packageJsonFullPath = join(root, 'package.json');
/** @type {{ name: string, exports: Record<string, { types?: string }> }} */
const manifest = JSON.parse(readFileSync(packageJsonFullPath, 'utf8'));
const quiet = { logLevel: ExtractorLogLevel.None, addToApiReportFile: false };

for (const [subpath, { types }] of Object.entries(manifest.exports)) {
  if (!types) continue;
  const config = ExtractorConfig.prepare({
    packageJsonFullPath,
    configObjectFullPath: undefined,
    configObject: {
      projectFolder: root,
      mainEntryPointFilePath: join(root, types),
      newlineKind: /** @type {any} */ ('lf'),
      compiler: {
        overrideTsconfig: {
          compilerOptions: {
            strict: true,
            skipLibCheck: true,
            target: 'es2022',
            moduleResolution: 'node16',
            module: 'node16',
            types: ['node'],
          },
          files: [join(root, types)],
        },
      },
      apiReport: {
        enabled: true,
        reportFileName: subpath === '.' ? manifest.name : subpath.slice(2),
        reportFolder: join(root, 'api'),
        reportTempFolder: join(root, '.cache', 'api'),
        includeForgottenExports: true,
      },
      messages: { extractorMessageReporting: { default: quiet }, tsdocMessageReporting: { default: quiet } },
    },
  });
  const { succeeded } = Extractor.invoke(config, {
    localBuild: process.argv.includes('--update'),
    printApiReportDiff: true,
    messageCallback: (message) => (message.handled = message.logLevel === ExtractorLogLevel.Info),
  });
  if (!succeeded) {
    console.error(`The public API of ${subpath} has changed. If that breaks no program, run: npm run api -- --update`);
    process.exitCode = 1;
  }
}
