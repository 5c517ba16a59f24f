import { config } from 'zod'

// Otherwise Zod tries eval when its first schema is made, which the content security policy forbids.
config({ jitless: true })
