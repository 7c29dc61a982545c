import { arangoError } from '../../values/errors.js'
import type { Connection, Statement } from './driver.js'
import type { CollectionStates } from './states.js'

/**
 * After a fault such as a full disk, a document may be half written, or SQLite may have ended the
 * transaction by itself. A caller that caught the error must not be able to commit the rest.
 */
export class TransactionControl {
  private fault: unknown
  private isWriting = false
  private readonly statements: Record<'begin' | 'beginWrite' | 'commit' | 'rollback', Statement>

  constructor(
    private readonly connection: Connection,
    private readonly states: CollectionStates,
  ) {
    this.statements = {
      begin: connection.statement('BEGIN'),
      beginWrite: connection.statement('BEGIN IMMEDIATE'),
      commit: connection.statement('COMMIT'),
      rollback: connection.statement('ROLLBACK'),
    }
  }

  beginRead(): void {
    this.statements.begin.run()
  }

  beginWrite(): void {
    this.statements.beginWrite.run()
    this.isWriting = true
  }

  writing<T>(action: () => T): T {
    if (this.fault) throw this.fault
    if (!this.isWriting || !this.connection.handle.inTransaction) {
      throw arangoError('TRANSACTION_INTERNAL', 'there is no write transaction')
    }
    try {
      return action()
    } catch (error) {
      this.fault = error
      throw error
    }
  }

  savepoint<T>(action: () => T): T {
    this.writing(() => {
      this.states.flush()
      this.connection.execute('SAVEPOINT step')
    })
    try {
      const result = action()
      this.writing(() => this.connection.execute('RELEASE step'))
      return result
    } catch (error) {
      this.states.discard()
      if (!this.fault && this.connection.handle.inTransaction) {
        this.writing(() => this.connection.execute('ROLLBACK TO step; RELEASE step'))
      }
      throw error
    }
  }

  commit(): void {
    this.writing(() => {
      this.states.flush()
      this.statements.commit.run()
    })
    this.isWriting = false
  }

  rollback(): void {
    this.fault = undefined
    this.isWriting = false
    this.states.discard()
    if (this.connection.handle.inTransaction) this.statements.rollback.run()
  }
}
