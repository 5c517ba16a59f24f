// Makes the .deb from the folder that electron-builder has packed, with Debian's own dpkg-deb.
// electron-builder's deb target would download a tool for that, and could not put `glauber` on the PATH.
import { initWasm, Resvg } from '@resvg/resvg-wasm'
import { execFileSync, spawnSync } from 'node:child_process'
import fs from 'node:fs'
import { createRequire } from 'node:module'
import { dirname, join } from 'node:path'

const require = createRequire(import.meta.url)
const { name, productName, version, description, desktopName } = require('../package.json')

/** Without a space, since Chromium cannot start its sandbox helper from a path that has one. */
const HOME = `/opt/${name}`
const PYTHON_MODULES = '/usr/lib/python3/dist-packages'
const ICON_SIZES = [16, 24, 32, 48, 64, 128, 256, 512]
const ARCHITECTURES = { x64: 'amd64', arm64: 'arm64' }

/** What Electron links to or loads, less what GTK brings. Debian 13 and Ubuntu 24.04 have the t64 names. */
const DEPENDS = [
  'libgtk-3-0t64 | libgtk-3-0',
  'libasound2t64 | libasound2',
  'libatspi2.0-0t64 | libatspi2.0-0',
  'libcups2t64 | libcups2',
  'libdrm2',
  'libgbm1',
  'libnotify4',
  'libnss3',
  'libudev1',
]

const control = ({ linux, extraMetadata }, architecture, kilobytes) => `Package: ${name}
Version: ${version.replace('-', '~')}
Architecture: ${architecture}
Maintainer: ${linux.maintainer}
Installed-Size: ${kilobytes}
Depends: ${DEPENDS.join(', ')}
Recommends: xdg-utils
Suggests: python3-pandas
Section: science
Priority: optional
Homepage: ${extraMetadata.homepage}
Description: ${description}
 The ${productName} application, and the glauber command for terminals and scripts.
`

const desktopEntry = ({ linux, fileAssociations: [project] }) => `[Desktop Entry]
Type=Application
Name=${productName}
Comment=${description}
Exec=${HOME}/${name} %F
Icon=${name}
Categories=${linux.category};
MimeType=${project.mimeType};
StartupWMClass=${desktopName.replace(/\.desktop$/, '')}
`

const mimeType = ({ fileAssociations: [project] }) => `<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="${project.mimeType}">
    <comment>${project.description}</comment>
    <sub-class-of type="application/zip"/>
    <glob pattern="*.${project.ext}"/>
    <icon name="${name}"/>
  </mime-type>
</mime-info>
`

/**
 * One of electron-builder's own scripts. They link the program into /usr/bin, and let Chromium's sandbox start:
 * by an AppArmor profile on Ubuntu 24.04, or by a setuid chrome-sandbox where there are no user namespaces.
 */
function template(file) {
  const text = fs.readFileSync(require.resolve(`app-builder-lib/templates/linux/${file}.tpl`), 'utf8')
  return text.replace(/\$\{(executable|sanitizedProductName)\}/g, name)
}

/** Python leaves these when root imports the module. */
const REMOVE_BYTECODE = `
rm -rf ${PYTHON_MODULES}/__pycache__/glauber_lab.*.pyc ${HOME}/resources/python/__pycache__
`

async function icons() {
  await initWasm(fs.readFileSync(require.resolve('@resvg/resvg-wasm/index_bg.wasm')))
  const svg = fs.readFileSync(require.resolve('./icon.svg'))
  const png = (value) => new Resvg(svg, { fitTo: { mode: 'width', value } }).render().asPng()
  return Object.fromEntries([
    [`usr/share/icons/hicolor/scalable/apps/${name}.svg`, svg],
    ...ICON_SIZES.map((size) => [`usr/share/icons/hicolor/${size}x${size}/apps/${name}.png`, png(size)]),
  ])
}

async function buildDeb(packed, root, output, configuration) {
  const run = (program, ...words) => execFileSync(program, words, { cwd: root, encoding: 'utf8' })
  const place = (path) => {
    fs.mkdirSync(dirname(join(root, path)), { recursive: true })
    return join(root, path)
  }
  fs.cpSync(packed, place(HOME), { recursive: true })
  fs.symlinkSync(`${HOME}/resources/command/glauber`, place('usr/bin/glauber'))
  fs.symlinkSync(`${HOME}/resources/python/glauber_lab.py`, place(`${PYTHON_MODULES}/glauber_lab.py`))
  const files = {
    [`${HOME}/resources/apparmor-profile`]: template('apparmor-profile'),
    [`usr/share/applications/${desktopName}`]: desktopEntry(configuration),
    [`usr/share/mime/packages/${name}.xml`]: mimeType(configuration),
    [`usr/share/doc/${name}/copyright`]: fs.readFileSync(require.resolve('../LICENSE')),
    ...(await icons()),
  }
  for (const [path, contents] of Object.entries(files)) fs.writeFileSync(place(path), contents)

  const kilobytes = parseInt(run('du', '-sk', '.'))
  fs.writeFileSync(place('DEBIAN/control'), control(configuration, ARCHITECTURES[process.arch], kilobytes))
  fs.writeFileSync(place('DEBIAN/postinst'), template('after-install'), { mode: 0o755 })
  // Before the files go, or update-alternatives warns of a dangling link.
  fs.writeFileSync(place('DEBIAN/prerm'), template('after-remove') + REMOVE_BYTECODE, { mode: 0o755 })
  // Whatever the builder's umask, everyone may read the files and only root may change them.
  run('chmod', '-R', 'u=rwX,go=rX,a-s', '.')
  const compression = configuration.compression === 'store' ? 'none' : 'xz'
  run('dpkg-deb', '--root-owner-group', `-Z${compression}`, '--build', '.', output)
}

/** electron-builder calls this last. Like its own targets, the package is for the processor that builds it. */
export async function afterAllArtifactBuild({ outDir, platformToTargets, configuration }) {
  if (![...platformToTargets.keys()].some((platform) => platform.name === 'linux')) return []
  if (spawnSync('dpkg-deb', ['--version']).error) {
    console.warn('No .deb was made, because dpkg-deb is not installed.')
    return []
  }
  const packed = join(outDir, process.arch === 'x64' ? 'linux-unpacked' : `linux-${process.arch}-unpacked`)
  const output = join(outDir, `${name}-${version}-linux-${ARCHITECTURES[process.arch]}.deb`)
  const root = fs.mkdtempSync(join(outDir, 'deb-'))
  console.log(`Building ${output}. Compressing it takes a few minutes.`)
  try {
    await buildDeb(packed, root, output, configuration)
  } finally {
    fs.rmSync(root, { recursive: true })
  }
  return [output]
}
