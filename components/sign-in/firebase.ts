import { getApps, initializeApp } from "firebase/app";
import {
  type Auth,
  browserLocalPersistence,
  browserPopupRedirectResolver,
  connectAuthEmulator,
  GoogleAuthProvider,
  indexedDBLocalPersistence,
  initializeAuth,
  signInWithCredential,
  signInWithPopup,
  type UserCredential,
} from "firebase/auth";
import type { FirebaseSettings } from "@/lib/base/config/sign-in";

export type WebFirebaseSettings = Omit<FirebaseSettings, "serviceAccount">;

const OPTIONS = { persistence: [indexedDBLocalPersistence, browserLocalPersistence] };

export function openAuth({ localUrl, ...settings }: WebFirebaseSettings): Auth {
  const app = getApps()[0] ?? initializeApp(settings);
  // The resolver loads Google's scripts, which local sign-in must do without.
  if (!localUrl)
    return initializeAuth(app, { ...OPTIONS, popupRedirectResolver: browserPopupRedirectResolver });
  const auth = initializeAuth(app, OPTIONS);
  if (!auth.emulatorConfig) connectAuthEmulator(auth, localUrl, { disableWarnings: true });
  return auth;
}

export function signInWithGoogle(auth: Auth): Promise<UserCredential> {
  return signInWithPopup(auth, new GoogleAuthProvider().setCustomParameters({ prompt: "select_account" }));
}

export function signInLocally(auth: Auth, email: string): Promise<UserCredential> {
  const identity = JSON.stringify({ sub: email, email, email_verified: true });
  return signInWithCredential(auth, GoogleAuthProvider.credential(identity));
}
