// Package secret keeps passwords and tokens out of records and messages.
package secret

import "regexp"

// userinfo runs to the last @ of a URL, since people leave one in a password unescaped.
var userinfo = regexp.MustCompile(`(?i)\b(nats|tls|wss?)://[^\s"'\\]*@`)

// Hide returns text without the user, the password and the token of any NATS URL in it.
func Hide(text string) string { return userinfo.ReplaceAllString(text, "$1://***@") }
