import { app, protocol, session } from 'electron'
import { readFile } from 'node:fs/promises'
import { extname, join, sep } from 'node:path'

const SCHEME = 'glauber'
const ORIGIN = `${SCHEME}://app/`
export const PAGE = `${ORIGIN}index.html`

const POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self'",
  "font-src 'self'",
  "img-src 'self' blob: data:",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join('; ')

const TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.png': 'image/png',
  '.svg': 'image/svg+xml',
  '.woff2': 'font/woff2',
}

/** The guards that Chromium takes only before it is ready. */
export function guardEarly(): void {
  protocol.registerSchemesAsPrivileged([{ scheme: SCHEME, privileges: { standard: true, secure: true } }])
  // No name resolves, so Chromium's own services cannot call out either.
  app.commandLine.appendSwitch('host-resolver-rules', 'MAP * ~NOTFOUND')
  app.commandLine.appendSwitch('no-proxy-server')
  app.commandLine.appendSwitch('disable-background-networking')
  app.commandLine.appendSwitch('disable-component-update')
  app.on('session-created', (created) => {
    // The spell checker would download its dictionaries.
    created.setSpellCheckerEnabled(false)
    created.setSpellCheckerLanguages([])
  })
  app.on('web-contents-created', (_event, contents) => {
    contents.on('will-navigate', (event) => event.preventDefault())
    contents.on('will-attach-webview', (event) => event.preventDefault())
    contents.setWindowOpenHandler(() => ({ action: 'deny' }))
    contents.setWebRTCIPHandlingPolicy('disable_non_proxied_udp')
  })
}

/** Serves the built window from `folder`, and refuses every other request and every permission. */
export function serveOnly(folder: string): void {
  const { defaultSession } = session
  defaultSession.setPermissionRequestHandler((_contents, _permission, answer) => answer(false))
  defaultSession.setPermissionCheckHandler(() => false)
  defaultSession.on('will-download', (event) => event.preventDefault())
  defaultSession.webRequest.onBeforeRequest(({ url }, answer) =>
    answer({ cancel: ![ORIGIN, 'blob:', 'data:'].some((start) => url.startsWith(start)) }),
  )
  protocol.handle(SCHEME, async ({ url }) => {
    const path = join(folder, new URL(url).pathname)
    const type = TYPES[extname(path)]
    const body = type && path.startsWith(folder + sep) && (await readFile(path).catch(() => undefined))
    if (!body) return new Response('', { status: 404 })
    return new Response(body, { headers: { 'Content-Type': type, 'Content-Security-Policy': POLICY } })
  })
}
