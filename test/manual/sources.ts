// What the manual needs of the server, but could otherwise learn only from a running service with a database.
import { filesBelow, read } from './pages.js';

const SERVER = 'apps/server/src';

/** Each table that has an entity, with its owner's folder, its columns and the comment above the entity. */
export const tables = filesBelow(SERVER, /\.entity\.ts$/).flatMap((file) =>
  [...read(file).matchAll(/(?:\/\*\*((?:[^*]|\*(?!\/))*)\*\/\s*)?@Entity\('(\w+)'\)(.*?)^}/gms)].map(
    ([, comment = '', name, body]) => ({
      name,
      owner: file.split('/').slice(3, 5).join('/'),
      description: comment.replace(/\s*\n\s*\*?\s*/g, ' ').trim(),
      columns: [...body.matchAll(/(\w+)!:/g)].map(([, property]) =>
        property.replace(/[A-Z]/g, (first) => `_${first.toLowerCase()}`),
      ),
    }),
  ),
);

const JOB = /^\s*name: '(.+)',\s*description:\s*(['"])(.+)\2,\s*schedule: '(.+)',/;

/** Each job that a feature registers. */
export const jobs = filesBelow(SERVER, /\.(module|service)\.ts$/).flatMap((file) =>
  read(file)
    .split('jobs.register({')
    .slice(1)
    .map((declaration) => {
      const [, name, , description, schedule] = JOB.exec(declaration) ?? [];
      if (!name) throw new Error(`${file}: a job must begin with name, description and schedule, as texts.`);
      return { name, description, schedule };
    }),
);
