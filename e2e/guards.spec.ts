import { once } from 'node:events'
import { createServer } from 'node:http'
import type { AddressInfo } from 'node:net'
import { expect, test } from './lab'

test('the window is sandboxed, goes nowhere, and is held to its contract', async ({ lab }) => {
  let connections = 0
  const server = createServer((_request, response) => response.end()).on('connection', () => connections++)
  await once(server.listen(0, '127.0.0.1').unref(), 'listening')
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/`
  const page = await lab.start()
  const home = page.url()

  const inPage = await page.evaluate(async (target) => {
    const outcome = (attempt: () => unknown) =>
      new Promise((done) => setTimeout(done)).then(attempt).then(
        () => 'allowed',
        () => 'refused',
      )
    const settled = (source: EventTarget, success: string) =>
      new Promise((done, fail) => {
        source.addEventListener(success, done)
        source.addEventListener('error', fail)
      })
    document.head.append(Object.assign(document.createElement('script'), { text: 'window.inline = true' }))
    const { request } = Reflect.get(window, 'glauber')
    return {
      node: ['require', 'process', 'Buffer', 'inline'].filter((name) => name in window),
      eval: await outcome(() => window.eval('1')),
      fetch: await outcome(() => fetch(target, { mode: 'no-cors' })),
      image: await outcome(() => settled(Object.assign(new Image(), { src: target }), 'load')),
      socket: await outcome(() => settled(new WebSocket(target.replace('http', 'ws')), 'open')),
      popup: window.open(target),
      unknown: await request('constructor'),
      misshapen: await request('setWorkers', -1),
      invalid: await request('add', { experiments: [{ model: { theta: -1 } }] }),
    }
  }, url)
  expect(inPage).toEqual({
    node: [],
    eval: 'refused',
    fetch: 'refused',
    image: 'refused',
    socket: 'refused',
    popup: null,
    unknown: { error: 'The request was refused.' },
    misshapen: { error: 'The request was refused.' },
    invalid: { error: expect.stringContaining('model.theta is -1') },
  })

  const inMain = await lab.app.evaluate(async ({ BrowserWindow, session }, target) => {
    const { webContents } = BrowserWindow.getAllWindows()[0]
    const navigation = new Promise((done) =>
      webContents.once('will-navigate', (event) => done(event.defaultPrevented)),
    )
    void webContents.executeJavaScript(`location.href = ${JSON.stringify(target)}`)
    const { sandbox, contextIsolation } = Reflect.get(webContents, 'getLastWebPreferences').call(webContents)
    return {
      sandbox,
      contextIsolation,
      stopped: await navigation,
      url: webContents.getURL(),
      spelling: session.defaultSession.isSpellCheckerEnabled(),
      fetched: await session.defaultSession.fetch(target).then(
        () => true,
        () => false,
      ),
    }
  }, url)
  expect(inMain).toEqual({
    sandbox: true,
    contextIsolation: true,
    stopped: true,
    url: home,
    spelling: false,
    fetched: false,
  })

  // The server was there to be reached.
  expect(connections).toBe(0)
  await fetch(url)
  expect(connections).toBe(1)
  server.close()
  expect(lab.errors.splice(0).join()).toContain('Content Security Policy')
})
