import * as oidc from 'openid-client';
import {
  derived,
  PROVIDER_SECONDS,
  type Protocol,
  type Provider,
  providerFault,
  returnUrl,
  signOnRefused,
} from './sign-on-protocol.ts';

async function discover(provider: Provider): Promise<oidc.Configuration> {
  const { url, clientId, clientSecret } = provider;
  // Basic is the standard's default, for a provider that does not say.
  const authenticate: oidc.ClientAuth = (server, ...rest) => {
    const takesBasic = server.token_endpoint_auth_methods_supported?.includes('client_secret_basic') ?? true;
    return (takesBasic ? oidc.ClientSecretBasic : oidc.ClientSecretPost)(clientSecret)(server, ...rest);
  };
  // Only a provider on this machine can be saved with such an address.
  const execute = url.startsWith('http:') ? [oidc.allowInsecureRequests] : [];
  return oidc
    .discovery(new URL(url), clientId, undefined, authenticate, { execute, timeout: PROVIDER_SECONDS })
    .catch(() => {
      throw providerFault(provider, '连接不上，或它的 Issuer 与这里填写的地址不一致');
    });
}

/** The authorisation code flow, with PKCE, state and nonce. */
export const openIdConnect: Protocol = {
  async loginUrl(trip) {
    return oidc.buildAuthorizationUrl(await discover(trip.provider), {
      redirect_uri: returnUrl(trip.provider),
      scope: 'openid',
      state: derived(trip, 'state'),
      nonce: derived(trip, 'nonce'),
      code_challenge: await oidc.calculatePKCECodeChallenge(derived(trip, 'verifier')),
      code_challenge_method: 'S256',
      ...(trip.afresh && { prompt: 'login' }),
    }).href;
  },
  async subject(trip, answer) {
    const tokens = await oidc
      .authorizationCodeGrant(await discover(trip.provider), new URL(`${returnUrl(trip.provider)}?${answer}`), {
        expectedState: derived(trip, 'state'),
        expectedNonce: derived(trip, 'nonce'),
        pkceCodeVerifier: derived(trip, 'verifier'),
        idTokenExpected: true,
      })
      .catch((fault: { error?: string }) => {
        if (fault instanceof oidc.WWWAuthenticateChallengeError || fault.error === 'invalid_client')
          throw providerFault(trip.provider, '不接受本系统的客户端编号或密钥');
        throw signOnRefused(fault.error === 'access_denied' ? '登录被取消或拒绝' : '对方的答复无效或已过期');
      });
    return tokens.claims()!.sub;
  },
};
