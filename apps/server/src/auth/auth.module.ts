import { Module } from '@nestjs/common';
import { APP_GUARD } from '@nestjs/core';
import { AccessGuard } from './access.guard.js';
import { PasswordLogin } from './password-login.js';
import { SessionController } from './session.controller.js';
import { Sessions } from './sessions.js';
import { SsoController } from './sso.controller.js';
import { Throttle } from './throttle.js';
import { TokensController } from './tokens.controller.js';
import { Tokens } from './tokens.js';
import { UsersController } from './users.controller.js';
import { Users } from './users.js';

@Module({
  controllers: [SessionController, SsoController, UsersController, TokensController],
  providers: [
    PasswordLogin,
    Sessions,
    Throttle,
    Tokens,
    Users,
    { provide: APP_GUARD, useClass: AccessGuard },
  ],
  exports: [Users],
})
export class AuthModule {}
