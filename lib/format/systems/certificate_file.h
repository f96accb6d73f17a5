/* Certificates as text; docs/fme.md describes the format. */
#ifndef MOTZKIN_FORMAT_CERTIFICATE_FILE_H
#define MOTZKIN_FORMAT_CERTIFICATE_FILE_H

#include "format/lexing/text.h"

#include <fme/certificate.h>

enum { MZ_CERTIFICATE_VERSION = 1 };

/* Whether decoded text starts as a certificate does. */
bool mz_is_certificate(const char *text);

/* Reads into a certificate that has just been initialised. It checks the form, not the proof. */
bool mz_read_certificate(fme_certificate *certificate, const char *text, mz_error *error);

#endif
