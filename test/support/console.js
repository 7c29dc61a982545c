import assert from 'node:assert/strict'
import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'

const AXE = readFileSync(createRequire(import.meta.url).resolve('axe-core/axe.min.js'), 'utf8')
const PATIENCE_MS = 60_000

/** Works the web console as a user does, by roles and labels. */
export class ConsolePage {
  #errors = []

  constructor(page) {
    this.page = page
    page.setDefaultTimeout(PATIENCE_MS)
    page.on('console', (message) => message.type() === 'error' && this.#errors.push(message.text()))
    page.on('pageerror', (error) => this.#errors.push(error.stack))
    page.on('dialog', (dialog) => {
      this.#errors.push(`a ${dialog.type()} dialog opened`)
      void dialog.dismiss()
    })
  }

  /** What the browser's console got since the last call. Its note on a refused request is given as the status. */
  takeErrors() {
    return this.#errors
      .splice(0)
      .map((text) => Number(/^Failed to load resource: .* status of (\d+)/.exec(text)?.[1]) || text)
  }

  open(view, database = '_system') {
    return this.page.evaluate((hash) => void (location.hash = hash), `#/${database}/${view}`)
  }

  named(role, name) {
    return this.page.getByRole(role, { name, exact: true })
  }

  field(label) {
    return this.page.getByLabel(label, { exact: true }).last()
  }

  press(name) {
    return this.named('button', name).click()
  }

  /** Presses a button of the open dialog, and waits for the dialog to close. */
  async submit(name) {
    await this.page.getByRole('dialog').getByRole('button', { name, exact: true }).click()
    await this.page.getByRole('dialog').waitFor({ state: 'detached' })
  }

  follow(name) {
    return this.page.getByRole('main').getByRole('link', { name, exact: true }).click()
  }

  sees(text) {
    return this.page.getByText(text).filter({ visible: true }).first().waitFor()
  }

  /** The text of each cell, row by row. */
  async rowsOf(table) {
    await this.named('table', table).waitFor()
    return this.named('table', table).evaluate(({ tBodies: [{ rows }] }) =>
      [...rows].map(({ cells }) => [...cells].map((cell) => cell.innerText.trim())),
    )
  }

  async drop(name, content) {
    const dataTransfer = await this.page.evaluateHandle(
      ([name, bytes]) => {
        const transfer = new DataTransfer()
        transfer.items.add(new File([new Uint8Array(bytes)], name))
        return transfer
      },
      [name, [...Buffer.from(content)]],
    )
    await this.page.locator('.drop-zone').last().dispatchEvent('drop', { dataTransfer })
  }

  async download(button) {
    const [download] = await Promise.all([this.page.waitForEvent('download'), this.press(button)])
    return readFileSync(await download.path())
  }

  async logIn(user, password) {
    await this.field('User').fill(user)
    await this.field('Password').fill(password)
    await this.page.keyboard.press('Enter')
  }

  async assertAccessible() {
    if (!(await this.page.evaluate(() => 'axe' in window))) await this.page.evaluate(`${AXE};undefined`)
    const { violations } = await this.page.evaluate(() => window.axe.run({ resultTypes: ['violations'] }))
    const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical')
    assert.deepEqual(
      serious.map(({ id, nodes }) => `${id}: ${nodes[0].html}`),
      [],
    )
  }
}
