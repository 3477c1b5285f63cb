import { Inject, Module, type OnModuleInit } from '@nestjs/common';
import { APP_GUARD } from '@nestjs/core';
import { Database } from '../../platform/database/database.js';
import { Diagnostics } from '../../platform/monitoring/diagnostics.js';
import { SETTINGS, type Settings } from '../../settings/settings.js';
import { checkAccess } from './access-check.js';
import { AccessGuard } from './access.guard.js';
import { PasswordLogin } from './password-login.service.js';
import { SessionController } from './session.controller.js';
import { Sessions } from './sessions.service.js';
import { SsoController } from './sso.controller.js';
import { Throttle } from './throttle.service.js';
import { TokensController } from './tokens.controller.js';
import { Tokens } from './tokens.service.js';
import { UsersController } from './users.controller.js';
import { Users } from './users.service.js';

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
export class AuthModule implements OnModuleInit {
  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly database: Database,
    private readonly diagnostics: Diagnostics,
  ) {}

  onModuleInit(): void {
    this.diagnostics.addCheck({
      name: 'access',
      run: () => checkAccess(this.database.manager, this.settings.access),
    });
  }
}
