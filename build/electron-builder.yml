# The icons, of .glauber files too, are made from build/icon.png, which is build/icon.svg at 1024 pixels.
appId: org.glauber-lab.app
copyright: MIT licence
directories:
  output: release
  buildResources: build
files:
  - out/**
  - dist/**
  - examples/**
  - LICENSE
# The command is left as plain files, so that Node.js can run it too.
asarUnpack: [dist/**, examples/**, node_modules/**]
extraResources:
  - { from: build/command, to: command }
  - { from: python, to: python, filter: '*.py' }
  - { from: out, to: licences, filter: '*/LICENSES.md' }
artifactName: ${name}-${version}-${os}-${arch}.${ext}
npmRebuild: false
electronLanguages: [en, en-US]
publish: null
electronFuses:
  # The glauber command is the application run as Node. docs/installing.md says what that costs.
  runAsNode: true
  enableNodeOptionsEnvironmentVariable: false
  enableNodeCliInspectArguments: false
  onlyLoadAppFromAsar: true
  # Setting fuses breaks Electron's signature, and Apple Silicon kills a program whose signature is broken.
  resetAdHocDarwinSignature: true
toolsets:
  # The default's AppImages need libfuse2, which current systems lack, and their menu entry turns the sandbox off.
  appimage: 1.0.3
afterAllArtifactBuild: build/deb.mjs
extraMetadata:
  # A Debian package must name a page. This is the model's.
  homepage: https://arxiv.org/abs/1007.1806

fileAssociations:
  - ext: glauber
    name: Glauber Lab project
    description: Glauber Lab project
    mimeType: application/x-glauber
    role: Editor

linux:
  target: AppImage
  executableName: glauber-lab
  syncDesktopName: true
  category: Science;Physics
  maintainer: Glauber Lab
mac:
  target: dmg
  category: public.app-category.education
win:
  target: nsis
nsis:
  # The file association needs an installation for all users.
  perMachine: true
  oneClick: false
