import assert from 'node:assert/strict'
import { after, before, describe, test } from 'node:test'
import AdmZip from 'adm-zip'
import { launchBrowser, needsBrowser } from '#support/browser.js'
import { ConsolePage } from '#support/console.js'
import { eventually } from '#support/eventually.js'
import { ROOT_PASSWORD, startServer } from '#support/server.js'

const MARKUP = '<img src=x onerror="alert(1)">'

function zipOf(folder) {
  const zip = new AdmZip()
  zip.addLocalFolder(folder)
  return zip.toBuffer()
}

describe('the web console', needsBrowser, () => {
  let server, browser, page, ui

  before(async () => {
    ;[server, browser] = await Promise.all([startServer(), launchBrowser()])
    page = await (await browser.newContext({ viewport: { width: 1280, height: 900 } })).newPage()
    ui = new ConsolePage(page)
    await server.request('POST', '/_api/gharial', {
      name: 'rail',
      edgeDefinitions: [{ collection: 'lines', from: ['cities'], to: ['cities'] }],
    })
    const names = ['Paris', 'Lyon', 'Geneva', 'Zurich']
    await server.request(
      'POST',
      '/_api/document/cities',
      names.map((name) => ({ _key: name.toLowerCase(), name })),
    )
    const ids = names.map((name) => `cities/${name.toLowerCase()}`)
    await server.request(
      'POST',
      '/_api/document/lines',
      ids.slice(1).map((_to, index) => ({ _from: ids[index], _to })),
    )
  })
  after(() => Promise.all([browser?.close(), server?.close()]))

  /** The steps run in order on one page. `refusals` are the statuses of the requests that a step means to fail. */
  const step = (name, act, refusals = []) =>
    void test(name, async () => {
      ui.takeErrors()
      await act()
      assert.deepEqual(ui.takeErrors(), refusals)
    })

  async function run(query, button = 'Run') {
    await ui.field('AQL').fill(query)
    await ui.press(button)
  }

  step(
    '/ leads to the login, which refuses a wrong password',
    async () => {
      await page.goto(server.url)
      await ui.logIn('root', 'wrong')
      await ui.sees('wrong credentials')
      await ui.assertAccessible()
    },
    [401],
  )

  step('a login leads to the first screen', async () => {
    await ui.logIn('root', ROOT_PASSWORD)
    await ui.sees('What to do next')
    await ui.assertAccessible()
  })

  step('a dropped zip is installed, and markup in its name and README stays text', async () => {
    await ui.open('services')
    await ui.sees('No services yet')
    await ui.drop(`${MARKUP}.zip`, zipOf('test/fixtures/console/shop'))
    await ui.sees(`${MARKUP}.zip`)
    await ui.field('Mount').fill('/shop')
    await ui.submit('Install')
    await ui.sees('Orders become jobs')
    await ui.sees(MARKUP)
    assert.deepEqual(await page.locator('.prose a').evaluateAll((links) => links.map(({ href }) => href)), [
      'https://example.org/manual',
    ])
    await ui.assertAccessible()
  })

  step('a service is configured, called from its API page, and watched', async () => {
    await ui.follow('set Currency')
    await ui.field('Currency').fill('USD')
    await ui.press('Save the configuration')
    await ui.sees('The settings were saved')
    await ui.follow('API')
    await page.getByRole('button', { name: /prices/ }).click()
    await ui.field('item').fill(MARKUP)
    await ui.press('Send the request')
    await ui.sees('200 OK')
    assert.deepEqual(JSON.parse(await ui.field('Body of the answer').innerText()), {
      item: MARKUP,
      currency: 'USD',
      user: null,
    })
    await ui.assertAccessible()
    await ui.follow('Logs')
    await ui.sees(`Someone asked for ${MARKUP}`)
    await server.request('GET', '/shop/prices/tea')
    await ui.sees('Someone asked for tea')
    await ui.follow('Traffic')
    await ui.sees('2 requests')
    await ui.follow('Tests')
    await ui.press('Run the tests')
    await ui.submit('Run')
    await ui.sees('1 failed · 0 skipped · 1 passed')
  })

  step('a failed job shows its error and can be retried', async () => {
    await server.request('POST', '/shop/orders', { item: 'tea' })
    await ui.open('jobs')
    await ui.sees('No invoice can be written in USD')
    await server.request('PATCH', '/_api/foxx/configuration?mount=/shop', { currency: 'EUR' })
    await ui.press('Retry')
    await ui.named('cell', 'Complete').waitFor()
  })

  step('a page of a service finds no login to ride on', async () => {
    const other = await page.context().newPage()
    await other.goto(`${server.url}/shop/page`)
    const found = await other.evaluate(async () => ({
      status: (await fetch('/_api/version', { headers: { 'x-omit-www-authenticate': '1' } })).status,
      stored: document.cookie + Object.values(localStorage).join(),
    }))
    assert.deepEqual(found, { status: 401, stored: '' })
    const [opened] = await Promise.all([
      other.waitForEvent('popup'),
      other.evaluate(() => void (window.handle = window.open('/_console/'))),
    ])
    await opened.getByText('Log in to Reynard').waitFor()
    assert.equal(await other.evaluate(() => window.handle.closed), true)
    await Promise.all([opened.close(), other.close()])
  })

  step('a service runs a script, changes its mode, and is upgraded and removed', async () => {
    await ui.open('services/shop/scripts')
    await ui.field('Argument').fill('{ "item": "tea" }')
    await ui.press('Run the script')
    await ui.submit('Run')
    await ui.sees('An invoice for tea')
    await ui.follow('Overview')
    await ui.press('Switch to development')
    await ui.submit('Switch')
    await ui.sees('Switch to production')
    await ui.press('Upgrade')
    await ui.drop('guestbook.zip', zipOf('examples/guestbook'))
    await ui.submit('Upgrade')
    await ui.sees('guestbook 1.0.0')
    await ui.press('Remove')
    await ui.submit('Remove')
    await ui.sees('No services yet')
  })

  step('a route is created in the editor, tried, saved, called and downloaded', async () => {
    await ui.open('services?dialog=create')
    await ui.field('Mount').fill('diary')
    await ui.submit('Create')
    await ui.press('Add a route')
    await ui.field('Method').selectOption('POST')
    await ui.field('Path').fill('/notes/:day')
    await ui.field('AQL').fill('INSERT { day: @path.day } INTOO @@notes')
    await page.locator('.cm-lintRange-error', { hasText: 'INTOO' }).waitFor()
    await ui.field('AQL').fill('INSERT { _key: @path.day, text: @body.text } INTO @@notes RETURN NEW.text')
    await ui.press('For documents')
    await ui.press('Save')
    await ui.sees('The routes are live')

    await ui.field('day').fill('monday')
    await ui.field('Body').fill('{ "text": "Rain" }')
    await ui.press('Test the query')
    await ui.sees('Nothing was written')
    assert.equal((await server.request('GET', '/_api/collection/diary_notes/count')).body.count, 0)
    await ui.press('Send the request')
    await ui.sees('200 OK')
    assert.equal((await server.request('GET', '/_api/document/diary_notes/monday')).body.text, 'Rain')
    await ui.assertAccessible()

    const copy = await server.request('POST', '/_api/foxx?mount=/copy', await ui.download('Download'))
    assert.equal(copy.status, 201)
    assert.deepEqual((await server.request('POST', '/copy/notes/friday', { text: 'Sun' })).body, ['Sun'])
  })

  step('leaving unsaved work asks first', async () => {
    await ui.field('Summary').fill('Write a note')
    await ui.sees('Unsaved')
    await ui.open('queries')
    await ui.submit('Cancel')
    assert.equal(await ui.field('Summary').inputValue(), 'Write a note')
    await ui.open('queries')
    await ui.submit('Discard')
    await ui.sees('The result appears here')
  })

  step('the editor completes keywords, functions, collections and attributes', async () => {
    await ui.press('Use the dark theme')
    for (const [typed, option] of [
      ['RETU', /^RETURN/],
      ['RETURN LEVEN', /^LEVENSHTEIN_DISTANCE/],
      ['FOR c IN cit', /^cities/],
      ['FOR c IN cities RETURN c.na', /^name/],
    ]) {
      await ui.field('AQL').fill(typed)
      await page.keyboard.press('Control+Space')
      await page.getByRole('option', { name: option }).waitFor()
      await page.keyboard.press('Escape')
    }
  })

  step('a result is shown as a table and as JSON, and downloaded', async () => {
    await ui
      .field('AQL')
      .fill('FOR c IN @@places SORT c.name LIMIT @count RETURN { name: c.name, note: "=1+1" }')
    await ui.field('@@places').fill('cities')
    await ui.field('@count').fill('2')
    await ui.field('AQL').press('Control+Enter')
    const rows = [
      { name: 'Geneva', note: '=1+1' },
      { name: 'Lyon', note: '=1+1' },
    ]
    assert.deepEqual(await ui.rowsOf('Rows'), rows.map(Object.values))
    await ui.follow('JSON')
    assert.deepEqual(JSON.parse(await ui.field('Rows as JSON').innerText()), rows)
    await ui.assertAccessible()
    assert.deepEqual(JSON.parse(await ui.download('Download JSON')), rows)
    assert.equal(String(await ui.download('Download CSV')), "\ufeffname,note\nGeneva,'=1+1\nLyon,'=1+1\n")
  })

  step('a query is explained, profiled and saved', async () => {
    await ui.press('Explain')
    await ui.sees('Estimated cost of each step')
    await run('FOR c IN cities LET pause = SLEEP(0.1) RETURN pause', 'Profile')
    await ui.sees('Time in each step')
    assert.match(await page.locator('.plan [data-heaviest=true]').innerText(), /SLEEP\(0\.1\)/)
    await ui.press('Save')
    await ui.field('Name').fill('A nap')
    await ui.submit('Save')
    await ui.field('AQL').fill('RETURN 1')
    await ui.press('A nap')
    await ui.field('AQL').getByText('SLEEP').waitFor()
  })

  step('paths are shown as a graph', async () => {
    await run("FOR v, e, p IN 1..2 OUTBOUND 'cities/paris' GRAPH 'rail' RETURN p")
    await ui.follow('Graph')
    await ui.sees('3 vertices and 2 edges')
    await ui.press('Geneva')
    await ui.named('link', 'cities/geneva').waitFor()
    await ui.assertAccessible()
  })

  step('a result of 100,000 rows is shown a page at a time', async () => {
    await run('FOR n IN 1..100000 RETURN { n }')
    await ui.sees('1–50 of 100,000')
    await ui.press('Next page')
    await ui.sees('51–100 of 100,000')
    assert.equal((await ui.rowsOf('Rows')).length, 50)
  })

  step(
    'the editor stops its own query',
    async () => {
      await run('RETURN SLEEP(200)')
      await eventually(async () => (await server.request('GET', '/_api/query/current')).body.length > 0)
      await ui.press('Stop')
      await ui.sees('Error 1500')
    },
    [410],
  )

  step('a running query is killed', async () => {
    const running = server.request('POST', '/_api/cursor', { query: 'RETURN SLEEP(201)' })
    await ui.open('activity')
    await page.locator('tr', { hasText: 'SLEEP(201)' }).getByRole('button', { name: 'Kill' }).click()
    await ui.assertAccessible()
    await ui.submit('Kill')
    assert.equal((await running).body.errorNum, 1500)
  })

  step('a graph grows where it is clicked', async () => {
    await ui.open('graphs/rail?start=cities/paris')
    await ui.sees('2 vertices and 1 edge')
    await ui.named('button', 'Lyon').press('Enter')
    await ui.sees('3 vertices and 2 edges')
  })

  step('a dropped table is imported, and documents are filtered', async () => {
    await ui.open('collections/cities/import')
    await ui.sees('Import a file')
    await ui.drop(
      'more.csv',
      `_key;name;zip;serial\r\n7;"${MARKUP.replaceAll('"', '""')}";01234;9007199254740993\r\nlyon;Lyon;;\r\n`,
    )
    await ui.press('Import')
    await ui.sees('1 created, 0 updated, 0 kept, 1 error')
    await ui.follow('Documents')
    await ui.field('Attribute').fill('zip')
    await ui.field('Value').fill('01234')
    await ui.press('Filter')
    await ui.sees('1–1')
    assert.deepEqual(
      (await ui.rowsOf('Documents')).map((cells) => cells.slice(0, 3)),
      [['7', MARKUP, '01234']],
    )
    await ui.assertAccessible()
  })

  const storedText = async () => (await server.request('GET', '/_api/document/cities/7')).text

  step('a document is edited, and a long integer keeps its digits', async () => {
    await ui.follow('7')
    await ui.field('Document').fill((await ui.field('Document').innerText()).replace('01234', '56789'))
    await ui.press('Save')
    await ui.sees('The document was saved')
    assert.match(await storedText(), /"zip":"56789","serial":9007199254740993/)
  })

  step('the editor notices a concurrent change', async () => {
    await ui.field('Document').fill('{ "name": "Mine" }')
    await server.request('PATCH', '/_api/document/cities/7', { name: 'Theirs' })
    await ui.sees('Someone else has changed this document')
    assert.match(await ui.field('Their version').innerText(), /Theirs/)
    await ui.assertAccessible()
    await ui.press('Overwrite theirs')
    await page.getByText('Unsaved').waitFor({ state: 'detached' })
    assert.match(await storedText(), /"name":"Mine"/)
  })

  step('an index and a user function are created', async () => {
    await ui.open('collections/cities/indexes?dialog=create')
    await ui.field('Fields').fill('name, zip')
    await ui.submit('Create')
    await ui.named('cell', 'name, zip').waitFor()
    await ui.open('functions?dialog=create')
    await ui.field('Code').fill('function (n) { return 2 * n }')
    await ui.field('Name').fill('MATH::DOUBLE')
    await ui.submit('Save')
    const { body } = await server.request('POST', '/_api/cursor', { query: 'RETURN MATH::DOUBLE(21)' })
    assert.deepEqual(body.result, [42])
  })

  step('a new user gets rights on one database, and finds only that on a narrow screen', async () => {
    await ui.open('databases?dialog=create')
    await ui.field('Name').fill('staging')
    await ui.submit('Create')
    await ui.open('users?dialog=create')
    await ui.field('Password').fill('secret')
    await ui.field('Name').fill('reader')
    await ui.submit('Create')
    await ui.field('Level for staging').selectOption('Access')
    await ui.sees('The rights were changed')
    await ui.press('Log out')
    await page.setViewportSize({ width: 360, height: 740 })
    await ui.open('', '')
    await ui.logIn('reader', 'secret')
    await ui.sees('You are in the database staging')
    await ui.press('Menu')
    assert.deepEqual(await ui.named('combobox', 'Database').locator('option').allInnerTexts(), ['staging'])
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360)
  })
})
