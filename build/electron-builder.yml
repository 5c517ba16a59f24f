# The icons of all three systems, and of .glauber files, are made from build/icon.png.
appId: org.glauber-lab.app
copyright: MIT licence
directories:
  output: release
  buildResources: build
files:
  - out/**
  - LICENSE
extraResources:
  - { from: node_modules/inter-ui/LICENSE.txt, to: licences/interface-font.txt }
  - { from: src/figure/font, to: licences/figure-fonts, filter: LICENSE* }
artifactName: ${name}-${version}-${os}-${arch}.${ext}
npmRebuild: false
electronLanguages: [en, en-US]
publish: null
electronFuses:
  runAsNode: false
  enableNodeOptionsEnvironmentVariable: false
  enableNodeCliInspectArguments: false
  onlyLoadAppFromAsar: true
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
  target: [AppImage, deb]
  executableName: glauber-lab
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
