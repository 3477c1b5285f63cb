import { Injectable } from '@nestjs/common';

/** The time, for everything that is stored or compared. Tests put in their own. */
@Injectable()
export class Clock {
  now(): Date {
    return new Date();
  }
}
