#!/usr/bin/env node
import { Command } from 'commander'
import { VERSION } from '../engine/version'

new Command('glauber').version(VERSION).parse()
