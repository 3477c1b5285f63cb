import type { Behaviour, Participant } from './behaviour.js';
import type { Party, Request } from './request.js';

/** Undefined for somebody unknown. */
function participantOf(party: Party, behaviour: Behaviour): Participant | undefined {
  const { zulassungsnummer, name } = party;
  const listed = behaviour.participants?.find((one) => one.zulassungsnummer === zulassungsnummer);
  if (listed || behaviour.listedParticipantsOnly) return listed;
  return { zulassungsnummer, kind: /familienkasse/i.test(name) ? 'familienkasse' : 'bank' };
}

/** The checks of the handbook's table 14, with its error texts. The first fault ends them. */
export function admit(
  { dienstleister, melder }: Request,
  behaviour: Behaviour,
): { melder: Participant } | { error: string } {
  if (!melder) return { error: 'Die gelieferte Nachricht enthält keine IBAN-Meldungen' };
  const named = dienstleister ?? melder;
  const { sender = named.zulassungsnummer } = behaviour;
  const client = participantOf(melder, behaviour);
  const checks: [failed: boolean, text: string][] = [
    [
      [named, melder].some(({ type }) => type !== 'Melder_139b_10_NichtNatuerlich_Type'),
      'Der verwendete XML-Typ für die Angabe des Melders oder Dienstleisters ist nicht korrekt',
    ],
    [
      participantOf({ ...named, zulassungsnummer: sender }, behaviour)?.closed === true,
      'Der einliefernde Verfahrensteilnehmer ist stillgelegt',
    ],
    [
      named.zulassungsnummer !== sender || !participantOf(named, behaviour),
      'Der einliefernde Verfahrensteilnehmer ist unbekannt',
    ],
    [
      dienstleister?.zulassungsnummer === melder.zulassungsnummer,
      'Zulassungs-Nr. des Verfahrensteilnehmers, für den eingeliefert wird, ist unerlaubt identisch mit der des Einliefernden',
    ],
    [client?.closed === true, 'Der Verfahrensteilnehmer, für den eingeliefert wird, ist stillgelegt'],
  ];
  const error = checks.find(([failed]) => failed)?.[1];
  if (error) return { error };
  return client
    ? { melder: client }
    : { error: 'Der Verfahrensteilnehmer, für den eingeliefert wird, ist unbekannt' };
}
