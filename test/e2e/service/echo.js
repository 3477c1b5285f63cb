/** The smallest feature that uses inbox, worker and outbox. Its parts come from the sources or from the build. */
export function echoModule({ Module, Jobs, Inbox, Outbox, Database, FileStore }, beforeAnswer = () => {}) {
  async function useFactory(jobs, inbox, outbox, database, store) {
    await database.withLock('echo table', ({ manager }) =>
      manager.query('CREATE TABLE IF NOT EXISTS echoes (file uuid, owner text, answers int DEFAULT 0)'),
    );
    const worker = {
      name: 'answer',
      pending: async () =>
        (await database.manager.query('SELECT file FROM echoes WHERE answers = 0')).map(({ file }) => file),
      run: (id, context) =>
        context.transaction(async (tx) => {
          const [echo] = await tx.query('SELECT owner FROM echoes WHERE file = $1 AND answers = 0', [id]);
          if (!echo) return;
          await beforeAnswer();
          await outbox.put(tx, { area: 'echo', owner: echo.owner }, await store.find(id));
          await tx.query('UPDATE echoes SET answers = answers + 1 WHERE file = $1', [id]);
        }),
    };
    const receive = (tx, { owner, file }) => tx.query('INSERT INTO echoes VALUES ($1, $2)', [file.id, owner]);
    jobs.register({
      name: 'echo',
      description: '',
      schedule: '* * * * * *',
      workers: [worker, outbox],
      run: (context) => inbox.collect({ area: 'echo', receive }, context),
    });
  }
  class EchoModule {}
  const inject = [Jobs, Inbox, Outbox, Database, FileStore];
  Module({ providers: [{ provide: 'echo', inject, useFactory }] })(EchoModule);
  return EchoModule;
}
