import { counted } from '../i18n/format.js';
import { texts } from '../i18n/texts.js';

const days = (n: number): string => counted(n, 'day', 'days');

export const caseTerms = texts({
  case: ['Fall', 'Case'],
  assignee: ['Zuständig', 'Assignee'],
  nobody: ['Niemand', 'Nobody'],
  followUp: ['Wiedervorlage', 'Follow-up'],
  deadline: ['Frist', 'Deadline'],
  note: ['Notiz', 'Note'],
  notes: (n: number) => [counted(n, 'Notiz', 'Notizen'), counted(n, 'note', 'notes')],
  noteHint: [
    'Bleibt mit Ihrem Namen am Fall. Die betroffene Person kann darüber Auskunft verlangen.',
    'Stays with the case, under your name. The person concerned may ask to see it.',
  ],
  age: (n: number) =>
    n === 0 ? ['seit heute', 'since today'] : [`seit ${counted(n, 'Tag', 'Tagen')}`, `for ${days(n)}`],
  daysLeft: (n: number) => {
    if (n === 0) return ['heute fällig', 'due today'];
    return n > 0
      ? [`noch ${counted(n, 'Tag', 'Tage')}`, `${days(n)} left`]
      : [`${counted(-n, 'Tag', 'Tage')} überfällig`, `${days(-n)} overdue`];
  },
});
