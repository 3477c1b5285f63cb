export { convertFile as convertAnyFile } from 'ibanwerk/ibanhin';
